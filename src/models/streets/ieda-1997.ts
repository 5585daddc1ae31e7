import type { Model } from '../model.js';
import { aboveZero, notNegative, within } from '../requirements.js';

const coefficients = {
  reach: { collapse: 4.24, storeys: 0.356, density: 11.9, constant: -2.18 },
  reach_power: { collapse: 0.404, storeys: 2.15, density: 18.4 },
  outflow: { scale: 1.23, wood: 0.16, before_1950: 0.323, power: 1.37 },
  length: { scale: 1.39, per_m: 0.00061 },
  /** The formula takes logarithms of both shares, so a street with no wooden or no old houses would never block. */
  least_share: 0.01,
  /** Above this mean height the formula gives debris even where nothing collapses. */
  most_storeys: 2.32,
};
export type IedaCoefficients = typeof coefficients;

export const ieda1997: Model<IedaCoefficients> = {
  name: 'ieda-1997',
  gives: 'Probability that debris blocks a street, from the mix of buildings along it',
  citation: 'Ieda et al. 1997, as Eq. 3 of Ogawa & Sekine, GIS for assessing earthquake disaster of Tokyo Metropolis',
  units: 'Shares as fractions, widths and length in m',
  range: 'Low-rise wooden districts; streets under 12 m',
  standing: 'sourced',
  note:
    'Read in Ogawa & Sekine. As printed the formula rises with width, so it is taken as the probability of passage; ' +
    'that reading, l as the length of the link, and the floor of 1% on both shares are ours.',
  coefficients,
  check: ({ outflow, length, least_share }) => [
    ...notNegative(outflow),
    ...aboveZero({ 'length.scale': length.scale }),
    ...within(1e-9, 1, { least_share }),
  ],
};

/** The buildings within 5 m of the roadside. Shares are fractions. */
export interface Neighbourhood {
  collapseShare: number;
  storeys: number;
  density: number;
  woodShare: number;
  shareBefore1950: number;
}

/**
 * The probability that less than the passing width is left.
 *
 * @param spareWidthM The street's width less the passing width; not negative.
 */
export function iedaBlockage(around: Neighbourhood, spareWidthM: number, lengthM: number, c: IedaCoefficients): number {
  if (around.collapseShare <= 0) return 0;
  const meanReachM =
    c.reach.collapse * around.collapseShare ** c.reach_power.collapse +
    c.reach.storeys * around.storeys ** c.reach_power.storeys +
    c.reach.density * around.density ** c.reach_power.density +
    c.reach.constant;
  if (meanReachM <= 0) return 0;
  const soundness =
    1 -
    c.outflow.wood * Math.log(Math.max(c.least_share, around.woodShare)) -
    c.outflow.before_1950 * Math.log(Math.max(c.least_share, around.shareBefore1950));
  const outflow = c.outflow.scale / soundness ** c.outflow.power;
  const neededReachM = spareWidthM / (c.length.scale * Math.exp(c.length.per_m * lengthM));
  return Math.min(1, outflow * Math.exp(-neededReachM / meanReachM));
}

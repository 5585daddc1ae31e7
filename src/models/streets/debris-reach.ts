import { normalCdf, normalDensity } from '../../math/normal.js';
import type { Model } from '../model.js';
import { within } from '../requirements.js';
import type { DebrisExtent } from './moya-2020.js';

const coefficients = { shedding_share: 0.16 };
export type DebrisReachCoefficients = typeof coefficients;

export const debrisReach: Model<DebrisReachCoefficients> = {
  name: 'debris-reach',
  gives: 'Probability that debris blocks a street, building by building',
  citation: 'Our model, on the debris extent of Moya et al. 2020 and the Kobe survey of Ieda et al. 1997',
  units: 'Share as a fraction, distances in m',
  range: 'Streets lined by separate buildings; fitted for widths of 4 to 12 m',
  standing: 'assumed',
  note:
    'Many buildings certified as collapsed stay standing or fall away from the street. The share that shed debris ' +
    'toward it is fitted to blockage of about 30%, 15% and 3% at 4-6, 6-8 and 8-12 m, figures read second-hand.',
  coefficients,
  check: (values) => within(0, 1, values),
};

/** A building beside a street. */
export interface FacingBuilding extends DebrisExtent {
  /** From the edge of the street to the nearest wall. */
  setbackM: number;
}

// The extent is cut off this many standard deviations above its mean, so that a building's reach is finite.
const CUT_OFF = 3;
const KEPT = normalCdf(CUT_OFF);
const STEPS_PER_SIGMA = 256;
const LOWEST = -6;
const BEYOND = Float64Array.from({ length: (CUT_OFF - LOWEST) * STEPS_PER_SIGMA + 2 }, (_, step) =>
  Math.max(0, 1 - normalCdf(LOWEST + step / STEPS_PER_SIGMA) / KEPT),
);

export function farthestDebrisM({ meanM, sigmaM }: DebrisExtent): number {
  return meanM + CUT_OFF * sigmaM;
}

/** The probability that spilt debris comes more than `depthM` into the street. */
function intrudes({ meanM, sigmaM, setbackM }: FacingBuilding, depthM: number): number {
  const z = (setbackM + depthM - meanM) / sigmaM;
  if (z >= CUT_OFF) return 0;
  const position = Math.max(0, z - LOWEST) * STEPS_PER_SIGMA;
  const step = Math.floor(position);
  return BEYOND[step] + (position - step) * (BEYOND[step + 1] - BEYOND[step]);
}

/** The probability that the building, once collapsed, takes more than the spare width by itself. */
export function blocksAlone(building: FacingBuilding, spareWidthM: number, c: DebrisReachCoefficients): number {
  return c.shedding_share * building.pSpills * intrudes(building, spareWidthM);
}

/** The probability that two facing buildings, both collapsed, take more than the spare width though neither does alone. */
export function blockOnlyTogether(
  a: FacingBuilding,
  b: FacingBuilding,
  spareWidthM: number,
  c: DebrisReachCoefficients,
): number {
  // Simpson's rule over how far the first intrudes, across the range in which the second can make up the rest.
  const least = Math.max(0, spareWidthM - (farthestDebrisM(b) - b.setbackM), a.meanM - 5 * a.sigmaM - a.setbackM);
  const most = Math.min(spareWidthM, farthestDebrisM(a) - a.setbackM);
  if (most <= least) return 0;
  const intervals = 2 * Math.ceil((1.5 * (most - least)) / Math.min(a.sigmaM, b.sigmaM));
  const stepM = (most - least) / intervals;
  const alone = intrudes(b, spareWidthM);
  let total = 0;
  for (let i = 0; i <= intervals; i++) {
    const depthM = least + i * stepM;
    const weight = i === 0 || i === intervals ? 1 : 2 + 2 * (i % 2);
    total +=
      weight * normalDensity((a.setbackM + depthM - a.meanM) / a.sigmaM) * (intrudes(b, spareWidthM - depthM) - alone);
  }
  return (c.shedding_share ** 2 * a.pSpills * b.pSpills * total * stepM) / (3 * a.sigmaM * KEPT);
}

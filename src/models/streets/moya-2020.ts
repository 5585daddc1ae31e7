import type { Model } from '../model.js';
import { notNegative, within } from '../requirements.js';

const coefficients = {
  contained: { scale: 1.5, per_m: 0.43 },
  extent: { per_m: 0.31, constant_m: 1.1, sigma_m: 1.11 },
};
export type MoyaCoefficients = typeof coefficients;

export const moya2020: Model<MoyaCoefficients> = {
  name: 'moya-2020',
  gives: 'How far the debris of a fallen building reaches beyond its footprint',
  citation: 'Moya, Mas, Yamazaki, Liu & Koshimura 2020, Earthquake Spectra 36(1), 209-231',
  units: 'Height and extent in m',
  range: 'Wooden houses up to about 10 m high that lost a storey; taller buildings are an extrapolation',
  standing: 'sourced',
  note: 'Read second-hand, in a transcription with page and equation numbers. Fitted to 851 houses in Kumamoto, 2016.',
  coefficients,
  check: ({ contained, extent }) => [
    ...notNegative({ 'contained.scale': contained.scale, 'contained.per_m': contained.per_m }),
    ...within(0, 3, { 'extent.per_m': extent.per_m }),
    ...within(0, 50, { 'extent.constant_m': extent.constant_m }),
    ...within(0.1, 20, { 'extent.sigma_m': extent.sigma_m }),
  ],
};

/** Debris leaves the footprint with probability `pSpills`, and then reaches a normally distributed distance. */
export interface DebrisExtent {
  pSpills: number;
  meanM: number;
  sigmaM: number;
}

export function debrisExtent(heightM: number, c: MoyaCoefficients): DebrisExtent {
  return {
    pSpills: Math.max(0, 1 - c.contained.scale * Math.exp(-c.contained.per_m * heightM)),
    meanM: c.extent.per_m * heightM + c.extent.constant_m,
    sigmaM: c.extent.sigma_m,
  };
}

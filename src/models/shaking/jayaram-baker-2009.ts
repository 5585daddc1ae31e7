import type { Model } from '../model.js';
import { within } from '../requirements.js';

export const jayaramBaker2009: Model<{ range_km: number }> = {
  name: 'jayaram-baker-2009',
  gives: 'Correlation of shaking between two sites in one earthquake',
  citation: 'Jayaram & Baker 2009, Earthq. Eng. Struct. Dyn. 38, 1687-1708',
  units: 'Correlation of within-event residuals; distance in km',
  range: 'Any distance',
  standing: 'sourced',
  note:
    "Reproduces OpenQuake's test value for a period of 1 s. That PGV is correlated like that period is common " +
    'practice, and unverified.',
  coefficients: { range_km: 25.7 },
  check: ({ range_km }) => within(0.1, 1000, { range_km }),
};

/** Falls to 5% at `rangeKm`. */
export function withinEventCorrelation(distanceKm: number, rangeKm: number): number {
  return Math.exp((-3 * distanceKm) / rangeKm);
}

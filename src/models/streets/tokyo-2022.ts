import { clamp } from '../../math/statistics.js';
import type { Model } from '../model.js';

const coefficients = {
  narrow: { below_m: 3.5, slope: 0.9009, intercept: 19.845 },
  middle: { below_m: 5.5, slope: 0.3514, intercept: 13.189 },
  broad: { below_m: 13, slope: 0.2229, intercept: -1.5026 },
  /** What "blocked" means in the survey behind the lines. */
  passing_width_m: 3,
};
export type TokyoCoefficients = typeof coefficients;

export const tokyo2022: Model<TokyoCoefficients> = {
  name: 'tokyo-2022',
  gives: 'Share of links blocked, by class of width and rate of building damage',
  citation: 'Tokyo Metropolitan Government 2022, damage estimate for an earthquake beneath the capital, p. 378',
  units: 'Damage rate and blockage in percent, width in m',
  range: 'Streets under 13 m; blocked means 3 m or less is left',
  standing: 'sourced',
  note: 'Read in machine-extracted text of the report. It averages over a mesh cell; applying it link by link is ours.',
  coefficients,
};

/**
 * The probability that a link is blocked.
 *
 * @param damageRate The share of buildings collapsed plus half the share half collapsed, as a fraction.
 */
export function tokyoBlockage(damageRate: number, widthM: number, c: TokyoCoefficients): number {
  if (damageRate <= 0 || widthM >= c.broad.below_m) return 0;
  const line = widthM < c.narrow.below_m ? c.narrow : widthM < c.middle.below_m ? c.middle : c.broad;
  return clamp(line.slope * damageRate + line.intercept / 100, 0, 1);
}

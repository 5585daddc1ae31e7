import { clamp } from '../../math/statistics.js';
import type { Model } from '../model.js';
import { aboveZero, requireThat, within } from '../requirements.js';

const coefficients = { exponent: 0.852, lowest_vs30: 100, highest_vs30: 1500 };
export type Amplification = typeof coefficients;

export const fujimotoMidorikawa2006: Model<Amplification> = {
  name: 'fujimoto-midorikawa-2006',
  gives: 'Amplification of PGV from Vs30',
  citation: 'Fujimoto & Midorikawa 2006, J. Japan Assoc. Earthq. Eng. 6(1)',
  units: 'A factor; Vs30 in m/s',
  range: 'Vs30 of 100 to 1,500 m/s (held at the ends); linear, so soft ground in strong shaking is overstated',
  standing: 'sourced',
  note:
    'The formula was read at second hand, and reproduces three factors published by J-SHIS. ' +
    'The attribution and the range are unverified.',
  coefficients,
  check: ({ exponent, lowest_vs30, highest_vs30 }) => [
    ...within(0, 2, { exponent }),
    ...aboveZero({ lowest_vs30 }),
    ...requireThat(lowest_vs30 < highest_vs30, 'lowest_vs30 must be below highest_vs30.'),
  ],
};

/** PGV on ground of `vs30` over PGV on ground of `referenceVs30`. */
export function pgvAmplification(vs30: number, referenceVs30: number, c: Amplification): number {
  return (referenceVs30 / clamp(vs30, c.lowest_vs30, c.highest_vs30)) ** c.exponent;
}

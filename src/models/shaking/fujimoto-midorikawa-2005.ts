import type { Model } from '../model.js';
import { aboveZero } from '../requirements.js';

const coefficients = {
  weak: { constant: 2.165, linear: 2.262 },
  strong: { constant: 2.002, linear: 2.603, quadratic: -0.213 },
  strong_from_intensity: 4,
};
type Coefficients = typeof coefficients;

export const fujimotoMidorikawa2005: Model<Coefficients> = {
  name: 'fujimoto-midorikawa-2005',
  gives: 'JMA instrumental intensity from PGV',
  citation: 'Fujimoto & Midorikawa 2005',
  units: 'JMA intensity; surface PGV in cm/s',
  range: 'Intensity up to 7; never below 0',
  standing: 'sourced',
  note: 'Read at second hand. Its two branches miss each other by 0.03, so intensity is held at 4 across the gap.',
  coefficients,
  check: ({ weak, strong }) => aboveZero({ 'weak.linear': weak.linear, 'strong.linear': strong.linear }),
};

/** Never falls as PGV rises. */
export function intensityFromPgv(pgvCms: number, { weak, strong, strong_from_intensity }: Coefficients): number {
  const logPgv = Math.log10(pgvCms);
  const weakIntensity = weak.constant + weak.linear * logPgv;
  if (weakIntensity < strong_from_intensity) return Math.max(0, weakIntensity);
  const rising = strong.quadratic < 0 ? Math.min(logPgv, -strong.linear / (2 * strong.quadratic)) : logPgv;
  return Math.max(strong_from_intensity, strong.constant + strong.linear * rising + strong.quadratic * rising ** 2);
}

/** The PGV that has this intensity. */
export function pgvFromIntensity(intensity: number, { weak, strong, strong_from_intensity }: Coefficients): number {
  if (intensity < strong_from_intensity) return 10 ** ((intensity - weak.constant) / weak.linear);
  const above = intensity - strong.constant;
  return (
    10 ** ((2 * above) / (strong.linear + Math.sqrt(Math.max(0, strong.linear ** 2 + 4 * strong.quadratic * above))))
  );
}

import { interpolate } from '../../math/statistics.js';
import type { Model } from '../model.js';
import { requireThat } from '../requirements.js';
import { ageClass, checkFragility, type DamageChances } from './fragility.js';

const coefficients = {
  /** Normal curves in JMA intensity. */
  wood: [
    ageClass(0, [6.25, 0.27], [5.9, 0.32]),
    ageClass(1963, [6.32, 0.3], [5.94, 0.3]),
    ageClass(1972, [6.48, 0.34], [6.06, 0.34]),
    ageClass(1981, [6.95, 0.44], [6.57, 0.44]),
    ageClass(1990, [7.15, 0.44], [6.82, 0.44]),
    ageClass(2002, [7.36, 0.44], [6.97, 0.44]),
  ],
  /** Steel and concrete are tables over these intensities, which fall to nothing at `harmless_intensity`. */
  intensities: [5.6, 5.8, 6, 6.2, 6.4, 6.6, 6.8, 7],
  steel: [
    {
      from_year: 0,
      collapse_pct: [1.8, 3.7, 5.6, 9.5, 16.6, 29.0, 48.4, 72.2],
      half_or_worse_pct: [5.4, 7.8, 11.7, 18.0, 28.3, 43.6, 63.9, 83.9],
    },
    {
      from_year: 1981,
      collapse_pct: [0.5, 1.1, 1.4, 2.0, 3.2, 5.6, 10.2, 19.1],
      half_or_worse_pct: [3.5, 4.7, 6.9, 10.5, 16.3, 26.3, 42.1, 62.8],
    },
  ],
  rc: [
    {
      from_year: 0,
      collapse_pct: [1.3, 2.8, 4.3, 7.1, 12.2, 21.1, 36.3, 58.3],
      half_or_worse_pct: [1.9, 3.1, 5.5, 10.1, 18.9, 34.7, 58.2, 82.5],
    },
    {
      from_year: 1972,
      collapse_pct: [0.6, 1.5, 2.4, 3.8, 6.1, 10.5, 18.8, 33.1],
      half_or_worse_pct: [1.9, 2.7, 4.2, 7.1, 11.9, 23.2, 45.0, 72.8],
    },
    {
      from_year: 1981,
      collapse_pct: [0.5, 1.4, 1.7, 2.3, 3.5, 5.5, 8.9, 15.4],
      half_or_worse_pct: [2.0, 2.9, 4.3, 7.2, 12.3, 21.1, 36.5, 58.1],
    },
  ],
  harmless_intensity: 5,
  highest_intensity: 7,
};
export type CabinetOffice = typeof coefficients;

export const cabinetOffice2025: Model<CabinetOffice> = {
  name: 'cabinet-office-2025',
  gives: 'Collapse and half collapse of buildings by JMA intensity, structure and age',
  citation: 'Cabinet Office of Japan 2025, charts of its damage estimate for the Nankai Trough',
  units: 'Probability; JMA intensity, held at 7 above that',
  range: 'Japanese buildings; steel of up to 4 storeys and concrete of up to 6, applied to taller ones too',
  standing: 'sourced',
  note:
    "Not official values: only charts were published, and these follow a third party's readings of them to about two " +
    'points. Light steel takes the curves of steel, and masonry those of the oldest wood, which is assumed.',
  coefficients,
  check: ({ wood, steel, rc, intensities }) => [
    ...checkFragility({ wood }),
    ...[...steel, ...rc].flatMap(({ collapse_pct, half_or_worse_pct }) =>
      requireThat(
        [collapse_pct, half_or_worse_pct].every(
          (list) => list.length === intensities.length && list.every((pct) => pct >= 0 && pct <= 100),
        ),
        'Each table needs one percentage from 0 to 100 for each intensity.',
      ),
    ),
  ],
};

export function tabledChances(intensity: number, table: CabinetOffice['rc'][number], c: CabinetOffice): DamageChances {
  const [collapse, halfOrWorse] = [table.collapse_pct, table.half_or_worse_pct].map(
    (pct) => interpolate([c.harmless_intensity, ...c.intensities], [0, ...pct], intensity) / 100,
  );
  return { collapse, halfCollapse: Math.max(0, halfOrWorse - collapse) };
}

import { normalCdf } from '../../math/normal.js';
import type { Model } from '../model.js';
import { aboveZero } from '../requirements.js';
import type { DamageChances } from './fragility.js';
import type { Structure } from './structure.js';

const CODE_LEVELS = ['high', 'moderate', 'low', 'pre'] as const;
export type CodeLevel = (typeof CODE_LEVELS)[number];

/** Median PGA in g of extensive and of complete damage at each level of the code, and the share of complete that falls. */
type ClassRow = Record<CodeLevel, { extensive: number; complete: number }> & { falling_share: number };

function row(falling_share: number, ...medians: number[]): ClassRow {
  const [high, moderate, low, pre] = [0, 2, 4, 6].map((at) => ({ extensive: medians[at], complete: medians[at + 1] }));
  return { high, moderate, low, pre, falling_share };
}

// Classes that no code allows take their low-code row for the two higher levels.
const classes = {
  W1: row(0.03, 1.28, 2.01, 0.91, 1.34, 0.61, 0.95, 0.51, 0.77),
  W2: row(0.03, 1.15, 2.08, 0.64, 1.13, 0.48, 0.75, 0.37, 0.6),
  S1L: row(0.08, 0.64, 1.49, 0.42, 0.8, 0.3, 0.48, 0.22, 0.38),
  S1M: row(0.05, 0.62, 1.43, 0.44, 0.82, 0.29, 0.49, 0.23, 0.39),
  S1H: row(0.03, 0.52, 1.31, 0.39, 0.78, 0.28, 0.48, 0.22, 0.38),
  S2L: row(0.08, 0.76, 1.46, 0.46, 0.84, 0.3, 0.5, 0.23, 0.39),
  S2M: row(0.05, 0.73, 1.62, 0.53, 0.97, 0.35, 0.58, 0.28, 0.47),
  S2H: row(0.03, 0.65, 1.6, 0.49, 1.02, 0.36, 0.63, 0.29, 0.5),
  S3: row(0.03, 0.54, 1, 0.33, 0.6, 0.2, 0.38, 0.16, 0.3),
  S4L: row(0.08, 0.71, 1.33, 0.41, 0.78, 0.26, 0.46, 0.2, 0.36),
  S4M: row(0.05, 0.73, 1.56, 0.51, 0.92, 0.31, 0.54, 0.25, 0.43),
  S4H: row(0.03, 0.69, 1.63, 0.51, 0.97, 0.33, 0.59, 0.27, 0.47),
  C1L: row(0.13, 0.7, 1.37, 0.41, 0.77, 0.27, 0.45, 0.21, 0.36),
  C1M: row(0.1, 0.73, 1.61, 0.49, 0.89, 0.32, 0.54, 0.26, 0.43),
  C1H: row(0.05, 0.62, 1.35, 0.41, 0.74, 0.27, 0.44, 0.21, 0.35),
  C2L: row(0.13, 0.9, 1.55, 0.49, 0.87, 0.3, 0.52, 0.24, 0.42),
  C2M: row(0.1, 0.87, 1.95, 0.55, 1.02, 0.38, 0.63, 0.3, 0.5),
  C2H: row(0.05, 0.82, 1.87, 0.57, 1.07, 0.38, 0.65, 0.31, 0.52),
  PC1: row(0.15, 0.72, 1.25, 0.44, 0.71, 0.25, 0.45, 0.21, 0.35),
  PC2L: row(0.15, 0.69, 1.23, 0.4, 0.74, 0.24, 0.44, 0.19, 0.35),
  PC2M: row(0.13, 0.67, 1.51, 0.45, 0.86, 0.31, 0.52, 0.24, 0.42),
  PC2H: row(0.1, 0.63, 1.49, 0.46, 0.9, 0.31, 0.55, 0.25, 0.43),
  RM1L: row(0.13, 0.93, 1.57, 0.5, 0.85, 0.29, 0.54, 0.24, 0.43),
  RM1M: row(0.1, 0.81, 1.9, 0.51, 1.03, 0.35, 0.63, 0.28, 0.5),
  RM2L: row(0.13, 0.87, 1.49, 0.47, 0.81, 0.28, 0.51, 0.22, 0.41),
  RM2M: row(0.1, 0.75, 1.83, 0.48, 0.99, 0.34, 0.6, 0.26, 0.47),
  RM2H: row(0.05, 0.67, 1.78, 0.48, 1.01, 0.35, 0.62, 0.27, 0.5),
  MH: row(0.03, 0.31, 0.6, 0.31, 0.6, 0.31, 0.6, 0.18, 0.34),
  S5L: row(0.08, 0.28, 0.45, 0.28, 0.45, 0.28, 0.45, 0.22, 0.37),
  S5M: row(0.05, 0.34, 0.53, 0.34, 0.53, 0.34, 0.53, 0.28, 0.43),
  S5H: row(0.03, 0.35, 0.58, 0.35, 0.58, 0.35, 0.58, 0.29, 0.46),
  C3L: row(0.15, 0.26, 0.44, 0.26, 0.44, 0.26, 0.44, 0.21, 0.35),
  C3M: row(0.13, 0.32, 0.51, 0.32, 0.51, 0.32, 0.51, 0.25, 0.41),
  C3H: row(0.1, 0.33, 0.53, 0.33, 0.53, 0.33, 0.53, 0.27, 0.43),
  URML: row(0.15, 0.32, 0.46, 0.32, 0.46, 0.32, 0.46, 0.26, 0.37),
  URMM: row(0.15, 0.27, 0.46, 0.27, 0.46, 0.27, 0.46, 0.21, 0.38),
};
export type HazusClass = keyof typeof classes;
export const HAZUS_CLASSES = Object.keys(classes) as HazusClass[];

const coefficients = {
  classes,
  /** The first includes the scatter of the shaking, so it is for the median field. */
  beta: { median_shaking: 0.64, sampled_shaking: 0.4 },
  /** For a building that states no level. */
  code_from_year: { moderate: 1941, high: 1976 },
};
export type HazusBuildings = typeof coefficients;

export const hazusBuildings: Model<HazusBuildings> = {
  name: 'hazus-buildings',
  gives: 'Complete and extensive damage of buildings by Hazus class and code level',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual 5.1',
  units: 'Probability; PGA in g',
  range: 'Buildings of the United States; large western earthquakes',
  standing: 'sourced',
  note:
    "Read in SimCenter's tables. Complete damage is taken as collapse and extensive as half collapse. The reason for " +
    'two betas is unverified. The class and code level of a building that states neither are assumed.',
  coefficients,
  check: ({ classes: rows, beta }) => [
    ...aboveZero(beta),
    ...Object.values(rows).flatMap((one) => CODE_LEVELS.flatMap((level) => aboveZero(one[level]))),
  ],
};

export function hazusClassOf(structure: Structure, storeys: number): HazusClass {
  const rise = storeys < 4 ? 'L' : storeys < 8 ? 'M' : 'H';
  const masonry = storeys < 3 ? 'URML' : 'URMM';
  return (
    { wood: storeys < 4 ? 'W1' : 'W2', light_steel: 'S3', steel: `S1${rise}`, rc: `C2${rise}`, masonry } as const
  )[structure];
}

export function structureOfClass(name: HazusClass): Structure {
  if (/^(W|MH)/.test(name)) return 'wood';
  return name === 'S3' ? 'light_steel' : name[0] === 'S' ? 'steel' : name.includes('RM') ? 'masonry' : 'rc';
}

export function hazusChances(pgaG: number, { extensive, complete }: ClassRow[CodeLevel], beta: number): DamageChances {
  const collapse = normalCdf(Math.log(pgaG / complete) / beta);
  return { collapse, halfCollapse: Math.max(0, normalCdf(Math.log(pgaG / extensive) / beta) - collapse) };
}

import { checkStates, recovery, stateCurves } from '../lifelines/damage-states.js';
import type { Model } from '../model.js';
import { aboveZero, within } from '../requirements.js';

/** Odd classes are anchored. Substations run from low voltage to high, and plants from small to large. */
const classes = {
  ESS1: stateCurves(0.15, 0.7, 0.29, 0.55, 0.45, 0.45, 0.9, 0.45),
  ESS2: stateCurves(0.13, 0.65, 0.26, 0.5, 0.34, 0.4, 0.74, 0.4),
  ESS3: stateCurves(0.15, 0.6, 0.25, 0.5, 0.35, 0.4, 0.7, 0.4),
  ESS4: stateCurves(0.1, 0.6, 0.2, 0.5, 0.3, 0.4, 0.5, 0.4),
  ESS5: stateCurves(0.11, 0.5, 0.15, 0.45, 0.2, 0.35, 0.47, 0.4),
  ESS6: stateCurves(0.09, 0.5, 0.13, 0.4, 0.17, 0.35, 0.38, 0.35),
  EDC1: stateCurves(0.28, 0.3, 0.4, 0.2, 0.72, 0.15, 1.1, 0.15),
  EDC2: stateCurves(0.24, 0.25, 0.33, 0.2, 0.58, 0.15, 0.89, 0.15),
  EPP1: stateCurves(0.1, 0.55, 0.21, 0.55, 0.48, 0.5, 0.78, 0.5),
  EPP2: stateCurves(0.1, 0.5, 0.17, 0.5, 0.42, 0.5, 0.58, 0.55),
  EPP3: stateCurves(0.1, 0.6, 0.25, 0.6, 0.52, 0.55, 0.92, 0.55),
  EPP4: stateCurves(0.1, 0.6, 0.22, 0.55, 0.49, 0.5, 0.79, 0.5),
};
export type PowerClass = keyof typeof classes;

export const hazusPower: Model<typeof classes> = {
  name: 'hazus-power',
  gives: 'Damage to substations (ESS), distribution circuits (EDC) and generation plants (EPP)',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual 5.1',
  units: 'Median PGA in g, and beta, of slight, moderate, extensive and complete damage',
  range: 'Shaking only. Equipment of the United States; lines and towers do not fail',
  standing: 'sourced',
  note: "Read in SimCenter's tables. The names of the classes are from memory.",
  coefficients: classes,
  check: checkStates,
};

const recoveries = {
  substation: recovery([1, 3, 7, 30], [0.5, 1.5, 3.5, 15], [0.05, 0.11, 0.55, 1]),
  circuit: recovery([0.3, 1, 3, 7], [0.2, 0.5, 1.5, 3], [0.05, 0.15, 0.6, 1]),
  plant: recovery([0.5, 3.6, 22, 65], [0.1, 3.6, 21, 30], [0.08, 0.35, 0.72, 1]),
  /** In each state. */
  circuits_out: [0.04, 0.12, 0.5, 0.8],
};
export const POWER_KINDS = ['substation', 'plant', 'circuit'] as const;
export type PowerKind = (typeof POWER_KINDS)[number];

export const hazusPowerRecovery: Model<typeof recoveries> = {
  name: 'hazus-power-recovery',
  gives: 'Time and cost to restore those, and the share of circuits that are out',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual',
  units: 'Days, and shares, for each state',
  range: 'The United States',
  standing: 'unverified',
  note: "From memory. The times for substations reproduce IN-CORE's saved results.",
  coefficients: recoveries,
  check: ({ circuits_out: [slight, moderate, extensive, complete], ...tables }) => [
    ...checkStates(tables),
    ...within(0, 1, { slight, moderate, extensive, complete }),
  ],
};

const rules = { medium_from_kv: 66, high_from_kv: 350, large_from_mw: 100, anchored_from_year: 2000 };

export const powerClasses: Model<typeof rules> = {
  name: 'power-classes',
  gives: 'The Hazus class of equipment, from its voltage or size and its year',
  citation: "The RiskScape review's Table 5, for Christchurch",
  units: 'kV, MW, and the year of installation or replacement',
  range: "The review calls 11 kV low and 66 kV medium. Hazus's own low is 115 kV, which is medium here",
  standing: 'sourced',
  note: 'The limit of high voltage is assumed. What is unknown counts as low, small and not anchored.',
  coefficients: rules,
  check: aboveZero,
};

export function inferredClass(
  kind: PowerKind,
  {
    voltageKv,
    capacityMw,
    year,
    isAnchored,
  }: { voltageKv: number; capacityMw: number; year: number; isAnchored?: boolean },
  { medium_from_kv, high_from_kv, large_from_mw, anchored_from_year }: typeof rules,
): PowerClass {
  const [prefix, size] = {
    substation: ['ESS', Number(voltageKv >= medium_from_kv) + Number(voltageKv >= high_from_kv)] as const,
    plant: ['EPP', Number(capacityMw >= large_from_mw)] as const,
    circuit: ['EDC', 0] as const,
  }[kind];
  return `${prefix}${2 * size + ((isAnchored ?? year >= anchored_from_year) ? 1 : 2)}` as PowerClass;
}

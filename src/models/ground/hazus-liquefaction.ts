import { normalCdf } from '../../math/normal.js';
import { clamp } from '../../math/statistics.js';
import type { Model } from '../model.js';
import { aboveZero, within } from '../requirements.js';

export const SUSCEPTIBILITIES = ['very_high', 'high', 'moderate', 'low', 'very_low', 'none'] as const;
export type Susceptibility = (typeof SUSCEPTIBILITIES)[number];
export const METRES_PER_INCH = 0.0254;

type ClassRow = Record<'slope' | 'offset' | 'susceptible_share' | 'threshold_g' | 'settlement_in', number>;

function row(
  slope: number,
  offset: number,
  susceptible_share: number,
  threshold_g: number,
  settlement_in: number,
): ClassRow {
  return { slope, offset, susceptible_share, threshold_g, settlement_in };
}

const coefficients = {
  very_high: row(9.09, 0.82, 0.25, 0.09, 12),
  high: row(7.67, 0.92, 0.2, 0.12, 6),
  moderate: row(6.67, 1, 0.1, 0.15, 2),
  low: row(5.57, 1.18, 0.05, 0.21, 1),
  very_low: row(4.16, 1.08, 0.02, 0.26, 0),
  none: row(0, 0, 0, 100, 0),
  /** Before the factor for magnitude. The formula is fitted up to four times the threshold, where it gives this. */
  most_spread_in: 100,
};
export type HazusLiquefaction = typeof coefficients;

export const hazusLiquefaction: Model<HazusLiquefaction> = {
  name: 'hazus-liquefaction',
  gives: 'Probability of liquefaction, lateral spread and settlement by class of susceptibility',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual',
  units: 'PGA in g; displacement in inches',
  range: 'Magnitude above about 4. It takes all liquefied ground to be free to spread',
  standing: 'checked',
  note: "Read in SimCenter's and IN-CORE's code; lateral spread reproduces OpenQuake's test values. The cap on it is IN-CORE's.",
  coefficients,
  check: (c) =>
    SUSCEPTIBILITIES.flatMap((name) => [
      ...aboveZero({ threshold_g: c[name].threshold_g }),
      ...within(0, 1, { susceptible_share: c[name].susceptible_share }),
    ]),
};

/** The probability of liquefaction is this over `liquefactionDivisor`, and at most 1. */
export function standardChance(pgaG: number, { slope, offset, susceptible_share }: ClassRow): number {
  return clamp(slope * pgaG - offset, 0, 1) * susceptible_share;
}

export function liquefactionDivisor(magnitude: number, waterTableM: number): number {
  const byMagnitude = ((0.0027 * magnitude - 0.0267) * magnitude - 0.2055) * magnitude + 2.9188;
  return byMagnitude * ((0.022 * waterTableM) / 0.3048 + 0.93);
}

/** Ground that has liquefied spreads by this times `spreadPerInchM`. */
export function standardSpreadInches(pgaG: number, { threshold_g }: ClassRow, mostInches: number): number {
  const ratio = pgaG / threshold_g;
  const inches = ratio > 3 ? 70 * ratio - 180 : ratio > 2 ? 18 * ratio - 24 : 12 * ratio - 12;
  return clamp(inches, 0, mostInches);
}

export function spreadPerInchM(magnitude: number): number {
  return METRES_PER_INCH * Math.max(0, ((0.0086 * magnitude - 0.0914) * magnitude + 0.4698) * magnitude - 0.9835);
}

const onFailedGround = { spread_in: 60, settlement_in: 10, beta: 1.2, collapse_share: 0.2 };
export type GroundFailureFragility = typeof onFailedGround;

export const hazusGroundFailure: Model<GroundFailureFragility> = {
  name: 'hazus-ground-failure',
  gives: 'Damage to buildings on liquefied ground',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual',
  units: 'Median displacement in inches',
  range: 'Shallow foundations; buildings on piles fare better',
  standing: 'sourced',
  note: "Read in IN-CORE's code. A fifth of the damaged buildings count as collapsed, and the rest as half collapsed.",
  coefficients: onFailedGround,
  check: ({ collapse_share, ...rest }) => [...aboveZero(rest), ...within(0, 1, { collapse_share })],
};

/** The probability of half collapse or worse, on ground that has liquefied. */
export function damageOnFailedGround(spreadM: number, settlementM: number, c: GroundFailureFragility): number {
  const ratio = Math.max(spreadM / c.spread_in, settlementM / c.settlement_in) / METRES_PER_INCH;
  return ratio > 0 ? normalCdf(Math.log(ratio) / c.beta) : 0;
}

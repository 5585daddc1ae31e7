import { atLevel, type Curves, type Fields, newCellTotals } from '../hazard/fields.js';
import type { Sites } from '../hazard/shaking.js';
import { clamp } from '../math/statistics.js';
import { damageChances, type Fragility, fragilityShares } from '../models/buildings/fragility.js';
import type { Buildings } from './buildings.js';

/** For each building, the probability of collapse, and of half collapse and no worse. */
export interface DamageState {
  collapse: Float64Array;
  halfCollapse: Float64Array;
}

export interface Damage {
  /** At one level of the fields. The next call overwrites it. */
  atLevel(level: number): DamageState;
}

// Fragility is tabulated from 0.37 to 3,000 cm/s, finely enough to be right to five decimals.
const LEAST_LN_PGV = -1;
const STEPS_PER_LN = 256;
const STEPS = 9 * STEPS_PER_LN;

export function newDamageState(count: number): DamageState {
  return { collapse: new Float64Array(count), halfCollapse: new Float64Array(count) };
}

export function prepareDamage(
  { count, kinds, kind }: Buildings,
  sites: Sites,
  { levels }: Fields,
  fragility: Fragility,
): Damage {
  const made = new Map<string, Float64Array>();
  const tables = kinds.map(({ structures, periods }) => {
    const mixture = fragilityShares(structures, periods, fragility);
    const key = JSON.stringify(mixture);
    const table = made.get(key) ?? new Float64Array(2 * STEPS + 4);
    // The first step stays 0, so that no shaking does no damage.
    for (let step = 1; step <= STEPS + 1 && !made.has(key); step++) {
      const { collapse, halfCollapse } = damageChances(LEAST_LN_PGV + step / STEPS_PER_LN, mixture);
      table.set([collapse, halfCollapse], 2 * step);
    }
    made.set(key, table);
    return table;
  });
  const lnPgv = sites.pgvCms.map(Math.log);
  const state = newDamageState(count);
  return {
    atLevel(level) {
      for (let i = 0; i < count; i++) {
        const place = clamp((lnPgv[i] + levels[level] * sites.sigmaLn[i] - LEAST_LN_PGV) * STEPS_PER_LN, 0, STEPS);
        const at = 2 * (place | 0);
        const share = place - (place | 0);
        const table = tables[kind[i]];
        state.collapse[i] = table[at] + share * (table[at + 2] - table[at]);
        state.halfCollapse[i] = table[at + 1] + share * (table[at + 3] - table[at + 1]);
      }
      return state;
    },
  };
}

export interface DamageOutcome {
  /** Over all ways that the shaking may turn out. */
  mean: DamageState;
  /** The number of buildings in each cell, to give the total of a field. */
  totals: Record<keyof DamageState, Curves>;
}

export function damageOutcome(damage: Damage, { cell }: Sites, fields: Fields): DamageOutcome {
  const mean = newDamageState(cell.length);
  const totals = { collapse: newCellTotals(fields), halfCollapse: newCellTotals(fields) };
  const sums = new Float64Array(fields.cellCount);
  fields.weights.forEach((weight, level) => {
    const state = damage.atLevel(level);
    for (const name of ['collapse', 'halfCollapse'] as const) {
      const [p, means] = [state[name], mean[name]];
      sums.fill(0);
      for (let i = 0; i < p.length; i++) {
        means[i] += weight * p[i];
        sums[cell[i]] += p[i];
      }
      atLevel(totals[name], level).set(sums);
    }
  });
  return { mean, totals };
}

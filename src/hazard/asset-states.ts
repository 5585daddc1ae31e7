import { DAMAGE_STATES, statesOf } from '../models/lifelines/damage-states.js';
import { atLevel, type Curves, type Fields, meanOverFields, newCurves } from './fields.js';

/** The damage of some tanks, bridges or the like. */
export interface AssetStates {
  /** For each state, the probability that an asset reaches it. */
  exceeded: Curves[];
  /** For each asset, the probability of being in each state, over all ways that the shaking may turn out. */
  inState: number[][];
}

/** `exceedancesAt` gives, for one level, each asset's probability of reaching each state. */
export function assetStates(
  fields: Fields,
  cell: ArrayLike<number>,
  exceedancesAt: (level: number) => number[][],
): AssetStates {
  const exceeded = DAMAGE_STATES.map(() => newCurves(fields, cell));
  fields.levels.forEach((_, level) => {
    const all = exceedancesAt(level);
    exceeded.forEach((curves, state) => atLevel(curves, level).set(all.map((chances) => chances[state])));
  });
  const means = exceeded.map((curves) => meanOverFields(curves, fields));
  return { exceeded, inState: Array.from(cell, (_, asset) => statesOf(means.map((p) => p[asset]))) };
}

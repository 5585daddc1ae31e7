// Hazus describes every kind of asset by four states of damage.
import { normalCdf } from '../../math/normal.js';
import { requireThat } from '../requirements.js';

export const DAMAGE_STATES = ['slight', 'moderate', 'extensive', 'complete'] as const;
export const EXTENSIVE = 2;

/** Each list has one entry for each state. */
export interface StateCurves {
  medians: number[];
  betas: number[];
}

export interface Recovery {
  mean_days: number[];
  sd_days: number[];
  /** Of the value of the asset. */
  loss_shares: number[];
}

/** From the median and beta of each state in turn. */
export function stateCurves(...pairs: number[]): StateCurves {
  return { medians: pairs.filter((_, i) => i % 2 === 0), betas: pairs.filter((_, i) => i % 2 === 1) };
}

export function recovery(mean_days: number[], sd_days: number[], loss_shares: number[]): Recovery {
  return { mean_days, sd_days, loss_shares };
}

export function checkStates(tables: Record<string, StateCurves | Recovery>): string[] {
  return Object.entries(tables).flatMap(([name, lists]) =>
    requireThat(
      (Object.values(lists) as number[][]).every((list) => list.length === 4 && list.every((value) => value > 0)),
      `Each list of ${name} needs four numbers above 0.`,
    ),
  );
}

/** The probability of each state or worse. Where curves cross, a worse state is never the likelier. */
export function exceedances(demand: number, { medians, betas }: StateCurves): number[] {
  const chances = medians.map((median, state) =>
    demand > 0 ? normalCdf(Math.log(demand / median) / betas[state]) : 0,
  );
  return chances.map((_, state) => Math.min(...chances.slice(0, state + 1)));
}

/** The probability of being in each state, from that of reaching it. */
export function statesOf(exceeded: readonly number[]): number[] {
  return exceeded.map((p, state) => p - (exceeded[state + 1] ?? 0));
}

/** The share that works again on a day, of assets in one state. */
export function restored(day: number, state: number, { mean_days, sd_days }: Recovery): number {
  return normalCdf((day - mean_days[state]) / sd_days[state]);
}

/** The share that is still out on a day. Hazus's curves have some restored on day 0 already, so it is of those that are not. */
export function stillOut(day: number, state: number, curves: Recovery): number {
  return (1 - restored(day, state, curves)) / (1 - restored(0, state, curves));
}

export function functionality(day: number, inState: readonly number[], curves: Recovery): number {
  return inState.reduce((share, p, state) => share - p * (1 - restored(day, state, curves)), 1);
}

export function lossShare(inState: readonly number[], { loss_shares }: Pick<Recovery, 'loss_shares'>): number {
  return inState.reduce((share, p, state) => share + p * loss_shares[state], 0);
}

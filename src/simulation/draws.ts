import { sharedColumn } from '../math/columns.js';
import { keyOf, type Key } from '../math/hash.js';

/** The trials of one field: the bits of one word. */
export const LANES = 128;
export const DEFAULT_TRIALS = 256 * LANES;
export const MOST_TRIALS = 100_000_000;
export const DEFAULT_SEED = 1;

/** Trials come in whole fields, so their number is rounded up. */
export function fieldCount(trials: number): number {
  return Math.ceil(trials / LANES);
}

/** Two numbers for each link, which fix its draws. Links with one name share their draws, and so fail together. */
export function drawKeys(kind: string, names: readonly string[]): Uint32Array {
  const keys = sharedColumn(Uint32Array, 2 * names.length);
  names.forEach((name, link) => keys.set(keyOf(kind, name), 2 * link));
  return keys;
}

export function fieldKey(seed: number, field: number): Key {
  return keyOf(seed, 'links', field);
}

/** The threshold of a link that always fails. */
export const ALWAYS = 2 ** 32 - 1;

/** A probability in steps of 2^-32. A trial fails if its 32-bit random number is below this. */
export function thresholdOf(pFail: number): number {
  const steps = pFail * 2 ** 32 + 0.5;
  return (steps > ALWAYS ? ALWAYS : steps) >>> 0;
}

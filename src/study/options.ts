import { inputError } from '../problems/input-error.js';
import { MOST_TRIALS } from '../simulation/draws.js';
import { MOST_THREADS } from '../simulation/field-pool.js';

export const OPTION_RANGES = {
  trials: [1, MOST_TRIALS],
  seed: [0, Number.MAX_SAFE_INTEGER],
  threads: [1, MOST_THREADS],
} as const;

export type WholeOption = keyof typeof OPTION_RANGES;

export function checkOption(name: WholeOption, value: number, place: string, shown = String(value)): number {
  const [least, most] = OPTION_RANGES[name];
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw inputError(
    place,
    `${shown} cannot be used.`,
    `Give a whole number from ${least} to ${most.toLocaleString('en-US')}.`,
  );
}

export function checkOptions(options: Partial<Record<WholeOption, number>>): void {
  for (const name of Object.keys(OPTION_RANGES) as WholeOption[]) {
    const value = options[name];
    if (value !== undefined) checkOption(name, value, name);
  }
}

/** The study keys that options replace. */
export function changesOf({
  set,
  trials,
  seed,
}: {
  set?: Record<string, unknown>;
  trials?: number;
  seed?: number;
}): Record<string, unknown> {
  const simulation = Object.entries({ 'simulation.trials': trials, 'simulation.seed': seed });
  return { ...set, ...Object.fromEntries(simulation.filter(([, value]) => value !== undefined)) };
}

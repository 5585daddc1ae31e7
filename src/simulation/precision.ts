import { inputError } from '../problems/input-error.js';
import { LANES, MOST_TRIALS } from './draws.js';

export const PRECISIONS = [1e-5, 0.5] as const;
/** Fewer fields do not show their own spread. */
export const TRIAL_RUN_FIELDS = 32;
/** An error is itself estimated, and one run that is a little too long is quicker than two. */
const MARGIN = 1.15;

export function largestError(errors: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < errors.length; i++) if (errors[i] > largest) largest = errors[i];
  return largest;
}

/** The fields that should meet a precision, given the largest error that some gave. */
export function fieldsFor(precision: number, error: number, fields: number): number {
  if (error <= precision) return fields;
  const needed = Math.ceil(MARGIN * fields * (error / precision) ** 2);
  if (needed * LANES <= MOST_TRIALS) return needed;
  const within = error * Math.sqrt((MARGIN * fields * LANES) / MOST_TRIALS);
  throw inputError(
    'precision',
    `A standard error of ${precision} needs about ${Number((needed * LANES).toPrecision(2)).toLocaleString('en-US')} trials, and the limit is ${MOST_TRIALS.toLocaleString('en-US')}.`,
    `Ask for ${(1.06 * within).toPrecision(2)} or more.`,
  );
}

/** Runs with ever more fields until the error is small enough. The result is that of one plain run with so many. */
export async function untilPrecise<Result>(
  precision: number | undefined,
  leastFields: number,
  run: (fields: number) => Promise<Result>,
  errorOf: (result: Result) => number,
): Promise<Result> {
  if (precision === undefined) return run(leastFields);
  for (let fields = Math.max(TRIAL_RUN_FIELDS, leastFields); ;) {
    const result = await run(fields);
    if (errorOf(result) <= precision) return result;
    fields = fieldsFor(precision, errorOf(result), fields);
  }
}

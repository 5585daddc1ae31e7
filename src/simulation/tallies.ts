import { quantiles, mean, variance } from '../math/statistics.js';
import { LANES } from './draws.js';
import { meansByField } from './one-trial.js';

/**
 * Sums over fields, by name. Each thread keeps its own, and they are added at the end. Every entry is a whole number
 * or is written by one field only, so the sums are exact and do not depend on which thread ran which field.
 */
export type Tallies = Record<string, Float64Array>;

export function addTallies(total: Tallies, more: Tallies): Tallies {
  for (const [name, values] of Object.entries(more)) {
    const sums = total[name];
    for (let i = 0; i < values.length; i++) sums[i] += values[i];
  }
  return total;
}

// A probability is tallied as a whole number of these parts. The sum over the most fields allowed stays below 2^53.
const PARTS = 2 ** 32;

export function tallyProbabilities(sums: Float64Array, p: Float64Array | Float32Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += Math.floor(p[i] * PARTS + 0.5);
}

export function meanProbabilities(sums: Float64Array, fields: number): Float64Array {
  return sums.map((sum) => sum / PARTS / fields);
}

/** Room for the sum and the sum of squares of each node's count. */
export function newCountTally(nodeCount: number): Float64Array {
  return new Float64Array(2 * nodeCount);
}

export function tallyCounts(sums: Float64Array, counts: Uint8Array): void {
  for (let node = 0; node < counts.length; node++) {
    sums[2 * node] += counts[node];
    sums[2 * node + 1] += counts[node] * counts[node];
  }
}

export interface Shares {
  p: Float64Array;
  /** NaN where one field cannot show it. */
  se: Float64Array;
}

/**
 * The share of trials that reached each node. Where fields differ, the trials of one field are correlated, and the
 * error comes from the spread between fields. Where they do not, all trials are independent and it is binomial.
 */
export function sharesOfCounts(sums: Float64Array, fields: number, fieldsDiffer: boolean): Shares {
  const trials = fields * LANES;
  const p = Float64Array.from({ length: sums.length / 2 }, (_, node) => sums[2 * node] / trials);
  const se = p.map((share, node) => {
    if (!fieldsDiffer) return Math.sqrt((share * (1 - share)) / (trials - 1));
    const squares = Math.max(0, sums[2 * node + 1] / LANES ** 2 - fields * share * share);
    return fields < 2 ? NaN : Math.sqrt(squares / (fields - 1) / fields);
  });
  return { p, se };
}

/** A figure that depends on how the shaking turns out. */
export interface Estimate {
  mean: number;
  /** The standard error of the mean, which more trials reduce. Null when one field cannot show it. */
  se: number | null;
  /** One field in twenty gives less. This spread is the earthquake's own, and more trials do not reduce it. */
  low: number;
  /** One field in twenty gives more. */
  high: number;
}

/** A figure of the whole town, with its value in each field or trial. */
export interface Harm {
  estimate: Estimate;
  samples: Float64Array;
}

/**
 * The estimate from a figure's value in each field, to six significant digits.
 *
 * @param fieldsDiffer If not, what spread there is comes from sampling, and the figure has no range.
 * @param exactMean Where the mean is known without sampling.
 */
export function estimateOf(byField: Float64Array, fieldsDiffer: boolean, exactMean?: number): Estimate {
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const centre = exactMean ?? mean(byField);
  const [low, high] = fieldsDiffer ? quantiles(byField, [0.05, 0.95]) : [centre, centre];
  const isExact = exactMean !== undefined || (byField.length > 1 && byField.every((value) => value === byField[0]));
  const se = isExact ? 0 : Math.sqrt(variance(byField) / byField.length);
  return { mean: rounded(centre), se: Number.isNaN(se) ? null : rounded(se), low: rounded(low), high: rounded(high) };
}

/** As `estimateOf`, for a figure of each trial: its range is that of single trials, of which each field has `lanes`. */
export function estimateOfTrials(
  byTrial: Float64Array,
  lanes: number,
  fieldsDiffer: boolean,
  byField = meansByField(byTrial, lanes),
): Estimate {
  const [low, high] = quantiles(byTrial, [0.05, 0.95]).map((value) => Number(value.toPrecision(6)));
  return {
    ...estimateOf(fieldsDiffer || byField.length * lanes > byTrial.length ? byField : byTrial, false),
    low,
    high,
  };
}

export function scaledEstimate({ mean: centre, se, low, high }: Estimate, factor: number): Estimate {
  const scaled = (value: number): number => Number((value * factor).toPrecision(6));
  return { mean: scaled(centre), se: se && scaled(se), low: scaled(low), high: scaled(high) };
}

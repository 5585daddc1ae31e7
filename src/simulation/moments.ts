// Means and errors of shares, from their values in each field. As in other tallies the sums are of whole numbers, and so
// exact. A square needs two of those, to keep the error of a small share.
const PARTS = 2 ** 32;

export interface Means {
  mean: Float64Array;
  /** NaN where one field cannot show it. */
  se: Float64Array;
}

export function newMoments(count: number): Float64Array {
  return new Float64Array(3 * count);
}

/** The share is from 0 to 1. */
export function tallyMoment(sums: Float64Array, thing: number, share: number): void {
  if (share === 0) return;
  const parts = Math.round(share * PARTS);
  const high = Math.floor((parts * parts) / PARTS);
  sums[3 * thing] += parts;
  sums[3 * thing + 1] += high;
  sums[3 * thing + 2] += parts * parts - high * PARTS;
}

/** `whole` is what the shares are of. */
export function meansOf(sums: Float64Array, fields: number, whole: number): Means {
  const parts = new Float64Array(sums.length / 3).map((_, thing) => sums[3 * thing] / fields);
  const variance = (centre: number, thing: number): number =>
    Math.max(0, sums[3 * thing + 1] * PARTS + sums[3 * thing + 2] - fields * centre * centre) / (fields - 1);
  return {
    mean: parts.map((centre) => (whole * centre) / PARTS),
    se: parts.map((centre, thing) =>
      fields < 2 ? NaN : (whole * Math.sqrt(variance(centre, thing) / fields)) / PARTS,
    ),
  };
}

import { sumsByGroup } from '../../math/statistics.js';
import { JMA_CLASSES, jmaClassIndex } from '../../models/shaking/jma-class.js';

/** Classes below 5 lower do no harm, and are counted together. */
export const EXPOSURE_CLASSES = ['4_or_less', ...JMA_CLASSES.slice(5)];

/** For each of those classes, the people of each group whose median shaking is in it. */
export function exposure(
  intensity: Float64Array,
  people: Float64Array,
  group: Int32Array,
  groupCount: number,
): Float64Array[] {
  const cell = group.map((own, i) => Math.max(0, jmaClassIndex(intensity[i]) - 4) * groupCount + own);
  const sums = sumsByGroup(
    people.map((count) => count || 0),
    cell,
    EXPOSURE_CLASSES.length * groupCount,
  );
  return EXPOSURE_CLASSES.map((_, k) => sums.subarray(k * groupCount, (k + 1) * groupCount));
}

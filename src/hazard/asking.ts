import type { Points } from '../geo/bounds.js';
import type { Findings } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { counted } from '../problems/wording.js';

/** Who asks for the hazard at some points. */
export interface Asking {
  /** Names the points in messages: `buildings`. */
  what: string;
  findings: Findings;
  /** A point with no value is NaN. Otherwise it is an error, and never zero. */
  mayLack?: boolean;
}

/** Throws an error that counts the points with no value, unless the asker can do without. */
export function requireValues(
  values: Float64Array,
  points: Points,
  { what, mayLack }: Asking,
  about: { place: string; gives: string; cure: string },
): Float64Array {
  const first = values.findIndex(Number.isNaN);
  if (first < 0 || mayLack) return values;
  const missing = values.filter(Number.isNaN).length.toLocaleString('en-US');
  const example = `${points.lon[first].toFixed(4)}, ${points.lat[first].toFixed(4)}`;
  throw inputError(
    about.place,
    `It gives no ${about.gives} for ${missing} of ${counted(values.length, 'point')} of ${what}, such as ${example}.`,
    about.cure,
  );
}

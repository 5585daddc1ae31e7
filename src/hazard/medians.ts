import type { Points } from '../geo/bounds.js';

/** Shaking at the surface, at each of some points. */
export interface Medians {
  pgvCms: Float64Array;
  pgaGal: Float64Array;
  /** The standard deviation of the logarithm of either. */
  sigmaLn: Float64Array;
}

/** Where shaking is known from: an equation, a map, instruments or the user's word. */
export interface ShakingSource {
  /** One line for the report. */
  description: string;
  /** Whether fields vary unless the study says otherwise. */
  varies: boolean;
  /** `what` names the points in messages. A point with no value is an error, never zero. */
  at(points: Points, what: string): Medians;
}

export function emptyMedians(count: number): Medians {
  return { pgvCms: new Float64Array(count), pgaGal: new Float64Array(count), sigmaLn: new Float64Array(count) };
}

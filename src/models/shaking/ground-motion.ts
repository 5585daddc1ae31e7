import type { Model } from '../model.js';

export const EARTHQUAKE_TYPES = ['crustal', 'interplate', 'intraslab'] as const;
export type EarthquakeType = (typeof EARTHQUAKE_TYPES)[number];

export interface Earthquake {
  type: EarthquakeType;
  /** On the scale that the model declares. */
  magnitude: number;
  /** Of the hypocentre, or of the middle of the fault plane. */
  depthKm: number;
}

/** The way from a site to the nearest point of the rupture. */
export interface Path {
  distanceKm: number;
  nearestDepthKm: number;
}

/** Medians of the larger horizontal component. */
export interface Motion {
  /** On ground of `referenceVs30`. */
  pgvCms: number;
  referenceVs30: number;
  /** At the surface of ordinary soil. It is not amplified again. */
  pgaGal: number;
  /** Total standard deviation of ln PGV. */
  sigmaLnPgv: number;
}

/** An equation for shaking from a source. */
export interface GroundMotionModel<Coefficients> extends Model<Coefficients> {
  scale: 'Mw' | 'Mj';
  /** The reach of the data that it was fitted to. */
  limits: { magnitude: readonly [number, number]; depthKm: number; distanceKm: number };
  motion(earthquake: Earthquake, path: Path, coefficients: Coefficients): Motion;
}

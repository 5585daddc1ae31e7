import type { Model } from '../model.js';

export const GAL_PER_G = 980.665;

export const EARTHQUAKE_TYPES = ['crustal', 'interplate', 'intraslab'] as const;
export type EarthquakeType = (typeof EARTHQUAKE_TYPES)[number];

export interface Earthquake {
  type: EarthquakeType;
  /** On the scale that the model declares. */
  magnitude: number;
  /** Of the hypocentre, or of the middle of the fault plane. */
  depthKm: number;
  /** The direction of slip, where it is known. */
  rakeDeg?: number;
}

/** The way from a site to the nearest point of the rupture. */
export interface Path {
  distanceKm: number;
  nearestDepthKm: number;
  /** To the nearest point above the rupture. */
  surfaceDistanceKm: number;
}

export interface Site extends Path {
  vs30: number;
  /** The depth at which the shear-wave velocity reaches 1,400 m/s. */
  z1400M: number;
}

/** Medians, of the larger horizontal component unless the model says otherwise. */
export interface Motion {
  pgvCms: number;
  /** The ground that `pgvCms` is for, if the model takes no account of the site's own. */
  referenceVs30?: number;
  /** The rest are at the surface, and are not amplified again. */
  pgaGal: number;
  /** Where `pgaGal` is for soil: how many times that on the reference ground it is. */
  soilOverRock?: number;
  intensity?: number;
  sa03G?: number;
  sa10G?: number;
  /** Total standard deviation of ln PGV. */
  sigmaLnPgv: number;
}

/** An equation for shaking from a source. */
export interface GroundMotionModel<Coefficients> extends Model<Coefficients> {
  scale: 'Mw' | 'Mj';
  /** The reach of the data that it was fitted to. */
  limits: { magnitude: readonly [number, number]; depthKm: number; distanceKm: number };
  motion(earthquake: Earthquake, site: Site, coefficients: Coefficients): Motion;
}

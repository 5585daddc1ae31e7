import { type Plane, toMetres } from '../geo/plane.js';
import { clamp } from '../math/statistics.js';
import type { Path } from '../models/shaking/ground-motion.js';

/** The part of the earth that slips. */
export interface Rupture {
  /** Above its middle. */
  centre: Plane;
  /** Of its middle. */
  depthKm: number;
  /** Gives the way to it from each of the positions, which are lon, lat, lon, lat. */
  pathsFrom(lonLat: Float64Array): (site: number) => Path;
}

export interface FaultPlane {
  /** Clockwise from north. The plane dips to the right of this direction. */
  strikeDeg: number;
  dipDeg: number;
  lengthKm: number;
  widthKm: number;
}

const RADIANS = Math.PI / 180;

/** A point or, with a plane, a rectangle around it. One that would rise above the ground slides down its dip. */
export function ruptureAt(centre: Plane, depthKm: number, plane?: FaultPlane): Rupture {
  const { strikeDeg, dipDeg, lengthKm, widthKm } = plane ?? { strikeDeg: 0, dipDeg: 90, lengthKm: 0, widthKm: 0 };
  const [sinStrike, cosStrike] = [Math.sin(strikeDeg * RADIANS), Math.cos(strikeDeg * RADIANS)];
  const [sinDip, cosDip] = [Math.sin(dipDeg * RADIANS), Math.cos(dipDeg * RADIANS)];
  const top = Math.max(-widthKm / 2, -depthKm / sinDip);
  return {
    centre,
    depthKm: depthKm + (top + widthKm / 2) * sinDip,
    pathsFrom(lonLat) {
      const xy = toMetres(centre, lonLat);
      return (site) => {
        const [east, north] = [xy[2 * site] / 1000, xy[2 * site + 1] / 1000];
        const along = east * sinStrike + north * cosStrike;
        const across = east * cosStrike - north * sinStrike;
        const down = clamp(across * cosDip - depthKm * sinDip, top, top + widthKm);
        const nearestDepthKm = depthKm + down * sinDip;
        const beyondEnd = Math.max(0, Math.abs(along) - lengthKm / 2);
        return {
          distanceKm: Math.sqrt(beyondEnd ** 2 + (across - down * cosDip) ** 2 + nearestDepthKm ** 2),
          nearestDepthKm,
        };
      };
    },
  };
}

import { aboveZero } from '../requirements.js';
import type { Earthquake, EarthquakeType, GroundMotionModel, Site } from './ground-motion.js';

interface Terms extends Record<'a' | 'd' | 'pd' | 'least_depth_m' | 'ps' | 'most_vs30', number> {
  b: Record<EarthquakeType, number>;
  c: Record<EarthquakeType, number>;
}

function terms(a: number, b: number[], c: number[], d: number, deep: number[], shallow: number[]): Terms {
  const byType = ([crustal, interplate, intraslab]: number[]): Terms['b'] => ({ crustal, interplate, intraslab });
  return {
    a,
    b: byType(b),
    c: byType(c),
    d,
    pd: deep[0],
    least_depth_m: deep[1],
    ps: shallow[0],
    most_vs30: shallow[1],
  };
}

const coefficients = {
  pgv: terms(
    -0.0325,
    [-0.002654, -0.002408, -0.003451],
    [5.6952, 5.6026, 6.003],
    0.002266,
    [0.129142, 105],
    [-0.693402, 850],
  ),
  pga: terms(
    -0.0321,
    [-0.005315, -0.005042, -0.005605],
    [7.083, 7.1181, 7.5035],
    0.011641,
    [-0.055358, 15],
    [-0.523212, 1950],
  ),
  intensity: terms(
    -0.0321,
    [-0.003736, -0.00332, -0.004195],
    [6.9301, 6.9042, 7.2975],
    0.005078,
    [0.032214, 320],
    [-0.756496, 1200],
  ),
  largest_mw: 8.2,
  sigma_log10: 0.3399,
};

export const morikawaFujiwara2013: GroundMotionModel<typeof coefficients> = {
  name: 'morikawa-fujiwara-2013',
  gives: 'PGV, PGA and JMA intensity from magnitude, distance and ground',
  citation: 'Morikawa & Fujiwara 2013, J. Disaster Research 8(5), 878-888',
  units: 'PGV in cm/s, PGA in gal and intensity, at the surface',
  range: 'Mw 5.5 to 9 (above 8.2 is taken as 8.2), distance to 200 km',
  standing: 'checked',
  note:
    'Coefficients as OpenQuake states them; reproduces its crustal table for PGV and PGA. Intensity and subduction ' +
    'earthquakes are not checked, the range is unverified, and the terms for the volcanic front are left out.',
  coefficients,
  check: ({ pgv, pga, intensity, sigma_log10 }) =>
    [pgv, pga, intensity].flatMap(({ d, least_depth_m, most_vs30 }) =>
      aboveZero({ d, least_depth_m, most_vs30, sigma_log10 }),
    ),
  scale: 'Mw',
  limits: { magnitude: [5.5, 9], depthKm: 120, distanceKm: 200 },
  motion(earthquake, site, { pgv, pga, intensity, largest_mw, sigma_log10 }) {
    const mw = Math.min(earthquake.magnitude, largest_mw);
    return {
      pgvCms: 10 ** logMotion(pgv, mw, earthquake, site),
      pgaGal: 10 ** logMotion(pga, mw, earthquake, site),
      intensity: 2 * logMotion(intensity, mw, earthquake, site),
      sigmaLnPgv: Math.LN10 * sigma_log10,
    };
  },
};

function logMotion(t: Terms, mw: number, { type }: Earthquake, { distanceKm, vs30, z1400M }: Site): number {
  const bedrock =
    t.a * (mw - 16) ** 2 + t.b[type] * distanceKm + t.c[type] - Math.log10(distanceKm + t.d * 10 ** (0.5 * mw));
  return (
    bedrock +
    t.pd * Math.log10(Math.max(t.least_depth_m, z1400M) / 300) +
    t.ps * Math.log10(Math.min(t.most_vs30, vs30) / 350)
  );
}

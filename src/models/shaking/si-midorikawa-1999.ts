import { clamp } from '../../math/statistics.js';
import { aboveZero, notNegative, within } from '../requirements.js';
import type { Earthquake, GroundMotionModel } from './ground-motion.js';

const coefficients = {
  pgv: {
    magnitude: 0.58,
    depth: 0.0038,
    constant: -1.29,
    near_field: 0.0028,
    attenuation: 0.002,
    type: { crustal: 0, interplate: -0.02, intraslab: 0.12 },
  },
  pga: {
    magnitude: 0.5,
    depth: 0.0043,
    constant: 0.61,
    near_field: 0.0055,
    attenuation: 0.003,
    type: { crustal: 0, interplate: 0.01, intraslab: 0.22 },
  },
  largest_mw: 8.3,
  soil_over_rock: 1.4,
  /** Crustal: within 20 km and beyond 30 km. Subduction: below 25 cm/s and above 50 cm/s. */
  sigma_log10: { crustal_near: 0.23, crustal_far: 0.2, subduction_weak: 0.2, subduction_strong: 0.15 },
};
type Coefficients = typeof coefficients;

export const siMidorikawa1999: GroundMotionModel<Coefficients> = {
  name: 'si-midorikawa-1999',
  gives: 'PGV and PGA from magnitude, depth and distance',
  citation: 'Si & Midorikawa 1999, J. Struct. Constr. Eng. AIJ 523, 63-70',
  units: 'PGV in cm/s at Vs 600 m/s; PGA in gal on soil; larger horizontal component',
  range: 'Mw 5.8 to 8.3 (larger is taken as 8.3), depth to 120 km, distance to 300 km',
  standing: 'checked',
  note:
    "Coefficients, and the sigma of Japan's national hazard maps, as OpenQuake states them; reproduces its " +
    'verification tables. The magnitude range is unverified.',
  coefficients,
  check: ({ pgv, pga, largest_mw, sigma_log10 }) => [
    ...aboveZero({ 'pgv.near_field': pgv.near_field, 'pga.near_field': pga.near_field, largest_mw }),
    ...notNegative({ 'pgv.attenuation': pgv.attenuation, 'pga.attenuation': pga.attenuation }),
    ...within(0, 1, sigma_log10),
  ],
  scale: 'Mw',
  limits: { magnitude: [5.8, 8.3], depthKm: 120, distanceKm: 300 },
  motion(earthquake, { distanceKm }, { pgv, pga, largest_mw, soil_over_rock: soilOverRock, sigma_log10: sigma }) {
    const mw = Math.min(earthquake.magnitude, largest_mw);
    const pgvCms = peak(pgv, mw, earthquake, distanceKm);
    const sigmaLog10 =
      earthquake.type === 'crustal'
        ? ramp(sigma.crustal_near, sigma.crustal_far, Math.log(distanceKm / 20) / Math.log(1.5))
        : ramp(sigma.subduction_weak, sigma.subduction_strong, (pgvCms - 25) / 25);
    const pgaGal = peak(pga, mw, earthquake, distanceKm);
    return { pgvCms, referenceVs30: 600, pgaGal, soilOverRock, sigmaLnPgv: Math.LN10 * sigmaLog10 };
  },
};

function peak(terms: Coefficients['pgv'], mw: number, { type, depthKm }: Earthquake, distanceKm: number): number {
  const source = terms.magnitude * mw + terms.depth * depthKm + terms.type[type] + terms.constant;
  return 10 ** (source - terms.attenuation * distanceKm) / (distanceKm + terms.near_field * 10 ** (0.5 * mw));
}

function ramp(from: number, to: number, share: number): number {
  return from + (to - from) * clamp(share, 0, 1);
}

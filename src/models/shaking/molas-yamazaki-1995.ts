import { aboveZero, notNegative, within } from '../requirements.js';
import type { GroundMotionModel } from './ground-motion.js';

const coefficients = {
  pgv: { constant: -1.769, magnitude: 0.628, attenuation: 0.0013, depth: 0.00222 },
  pga: { constant: 0.206, magnitude: 0.477, attenuation: 0.00144, depth: 0.00311 },
  /** The equation has no near-field term and grows without bound toward the fault. */
  minimum_distance_km: 5,
  /** With no station term the equation gives an average JMA station, which stands on soil and not on bedrock. */
  average_station_vs30: 300,
  sigma_log10: 0.257,
};
type Coefficients = typeof coefficients;

export const molasYamazaki1995: GroundMotionModel<Coefficients> = {
  name: 'molas-yamazaki-1995',
  gives: 'PGV and PGA from JMA magnitude, depth and distance',
  citation: 'Molas & Yamazaki 1995, Bull. Seismol. Soc. Am. 85(5), 1343-1358',
  units: 'PGV in cm/s and PGA in gal at an average JMA station; larger horizontal component',
  range: 'Mj 4.0 to 7.8, depth to 200 km; a distance under 5 km is taken as 5 km',
  standing: 'sourced',
  note:
    'Read in Ogawa & Sekine, Eq. 1. Sigma, the range and the use of the depth of the nearest point of the fault ' +
    'are unverified. The minimum distance and the Vs30 of an average station (300 m/s) are assumed.',
  coefficients,
  check: ({ pgv, pga, minimum_distance_km, average_station_vs30, sigma_log10 }) => [
    ...aboveZero({ minimum_distance_km }),
    ...notNegative({ 'pgv.attenuation': pgv.attenuation, 'pga.attenuation': pga.attenuation }),
    ...within(100, 1500, { average_station_vs30 }),
    ...within(0, 1, { sigma_log10 }),
  ],
  scale: 'Mj',
  limits: { magnitude: [4, 7.8], depthKm: 200, distanceKm: Infinity },
  motion({ magnitude }, path, { pgv, pga, minimum_distance_km, average_station_vs30, sigma_log10 }) {
    const distanceKm = Math.max(path.distanceKm, minimum_distance_km);
    return {
      pgvCms: peak(pgv, magnitude, distanceKm, path.nearestDepthKm),
      referenceVs30: average_station_vs30,
      pgaGal: peak(pga, magnitude, distanceKm, path.nearestDepthKm),
      sigmaLnPgv: Math.LN10 * sigma_log10,
    };
  },
};

function peak(terms: Coefficients['pgv'], mj: number, distanceKm: number, depthKm: number): number {
  const source = terms.constant + terms.magnitude * mj + terms.depth * depthKm;
  return 10 ** (source - terms.attenuation * distanceKm) / distanceKm;
}

import { clamp } from '../../math/statistics.js';
import { aboveZero } from '../requirements.js';
import { type Earthquake, GAL_PER_G, type GroundMotionModel, type Site } from './ground-motion.js';

/** Each row gives PGA, PGV, Sa(0.3 s) and Sa(1 s). */
const TABLE = {
  e0: [0.4473, 5.037, 1.2217, 0.3932],
  e1: [0.4856, 5.078, 1.2401, 0.4218],
  e2: [0.2459, 4.849, 1.0246, 0.207],
  e3: [0.4539, 5.033, 1.2653, 0.4124],
  e4: [1.431, 1.073, 0.95676, 1.5004],
  e5: [0.05053, -0.1536, -0.1959, -0.18983],
  e6: [-0.1662, 0.2252, -0.092855, 0.17895],
  mh: [5.5, 6.2, 6.14, 6.2],
  c1: [-1.134, -1.243, -1.0948, -1.193],
  c2: [0.1917, 0.1489, 0.13388, 0.10248],
  c3: [-0.008088, -0.00344, -0.005475, -0.00121],
  h: [4.5, 5.3, 4.93, 5.74],
  c: [-0.6, -0.84, -0.84165, -1.05],
  vc: [1500, 1300, 1308.47, 1109.95],
  f4: [-0.15, -0.1, -0.21912, -0.10521],
  f5: [-0.00701, -0.00844, -0.0067, -0.00844],
};
type Terms = Record<keyof typeof TABLE, number>;
const [pga, pgv, sa03, sa10] = [0, 1, 2, 3].map(
  (i) => Object.fromEntries(Object.entries(TABLE).map(([name, row]) => [name, row[i]])) as Terms,
);

const coefficients = {
  pga,
  pgv,
  sa03,
  sa10,
  pgv_sigma: { r1: 105, r2: 272, dphi_r: 0.082, dphi_v: 0.08, phi1: 0.644, phi2: 0.552, tau1: 0.401, tau2: 0.346 },
};
type Coefficients = typeof coefficients;

export const boore2014: GroundMotionModel<Coefficients> = {
  name: 'boore-2014',
  gives: 'PGV, PGA and spectral acceleration from magnitude, distance and Vs30',
  citation: 'Boore, Stewart, Seyhan & Atkinson 2014, Earthq. Spectra 30(3), 1057-1085',
  units: 'cm/s and g at the surface; the median of all directions, somewhat below the larger component',
  range: 'Shallow crustal earthquakes of Mw 3 to 8.5, distance to 400 km, Vs30 of 150 to 1,500 m/s',
  standing: 'checked',
  note: "The global model without the basin term; reproduces OpenQuake's verification tables. The range is unverified.",
  coefficients,
  check: (c) =>
    [c.pga, c.pgv, c.sa03, c.sa10].flatMap(({ h, vc }) => aboveZero({ h, vc, r1: c.pgv_sigma.r1, r2: c.pgv_sigma.r2 })),
  scale: 'Mw',
  limits: { magnitude: [3, 8.5], depthKm: 25, distanceKm: 400 },
  motion(earthquake, site, c) {
    const rockPgaG = Math.exp(lnOnRock(c.pga, earthquake, site));
    const median = (terms: Terms): number =>
      Math.exp(lnOnRock(terms, earthquake, site) + lnOfSite(terms, site.vs30, rockPgaG));
    const sigmaLnPgv = sigma(c.pgv_sigma, earthquake.magnitude, site);
    return {
      pgvCms: median(c.pgv),
      pgaGal: GAL_PER_G * median(c.pga),
      sa03G: median(c.sa03),
      sa10G: median(c.sa10),
      sigmaLnPgv,
    };
  },
};

function lnOnRock(t: Terms, { magnitude, rakeDeg }: Earthquake, { surfaceDistanceKm }: Site): number {
  const isStrikeSlip = rakeDeg !== undefined && (Math.abs(rakeDeg) <= 30 || Math.abs(rakeDeg) >= 150);
  const mechanism = rakeDeg === undefined ? t.e0 : isStrikeSlip ? t.e1 : rakeDeg > 0 ? t.e3 : t.e2;
  const above = magnitude - t.mh;
  const km = Math.sqrt(surfaceDistanceKm ** 2 + t.h ** 2);
  const path = (t.c1 + t.c2 * (magnitude - 4.5)) * Math.log(km) + t.c3 * (km - 1);
  return mechanism + (above <= 0 ? t.e4 * above + t.e5 * above ** 2 : t.e6 * above) + path;
}

function lnOfSite(t: Terms, vs30: number, rockPgaG: number): number {
  const softness = t.f4 * (Math.exp(t.f5 * (Math.min(vs30, 760) - 360)) - Math.exp(400 * t.f5));
  return t.c * Math.log(Math.min(vs30, t.vc) / 760) + softness * Math.log((rockPgaG + 0.1) / 0.1);
}

function sigma(s: Coefficients['pgv_sigma'], magnitude: number, { surfaceDistanceKm, vs30 }: Site): number {
  const large = clamp(magnitude - 4.5, 0, 1);
  const far = clamp(Math.log(surfaceDistanceKm / s.r1) / Math.log(s.r2 / s.r1), 0, 1);
  const soft = clamp(Math.log(300 / vs30) / Math.log(300 / 225), 0, 1);
  return Math.hypot(
    s.tau1 + (s.tau2 - s.tau1) * large,
    s.phi1 + (s.phi2 - s.phi1) * large + s.dphi_r * far - s.dphi_v * soft,
  );
}

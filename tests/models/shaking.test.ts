import { describe, expect, test } from 'vitest';
import { boore2014 } from '../../src/models/shaking/boore-2014.js';
import { fujimotoMidorikawa2005, intensityFromPgv } from '../../src/models/shaking/fujimoto-midorikawa-2005.js';
import { fujimotoMidorikawa2006, pgvAmplification } from '../../src/models/shaking/fujimoto-midorikawa-2006.js';
import { jmaClass } from '../../src/models/shaking/jma-class.js';
import { molasYamazaki1995 } from '../../src/models/shaking/molas-yamazaki-1995.js';
import { morikawaFujiwara2013 } from '../../src/models/shaking/morikawa-fujiwara-2013.js';
import { siMidorikawa1999 } from '../../src/models/shaking/si-midorikawa-1999.js';
import { mjFromMw, mwFromMj, takemura1990 } from '../../src/models/shaking/takemura-1990.js';
import { faultSize, wellsCoppersmith1994 } from '../../src/models/shaking/wells-coppersmith-1994.js';
import { hasTestData, testRows } from '../support/test-data.js';

const motion = (model, type, magnitude, depthKm, distanceKm) =>
  model.motion({ type, magnitude, depthKm }, { distanceKm, nearestDepthKm: depthKm }, model.coefficients);

describe.runIf(hasTestData)('Si & Midorikawa matches its reference table to 0.1%', () => {
  const tables = Object.entries({ ASC: 'crustal', SInter: 'interplate', SSlab: 'intraslab' }).flatMap(
    ([code, type]) => [
      // These tables are for Vs 400 m/s, which OpenQuake reaches from 600 by a factor of 1.41.
      [`SM99${code}_MEAN`, type, (row, ours) => (1.41 * ours.pgvCms) / row.pgv],
      [`SM99${code}_STD_TOTAL`, type, (row, ours) => ours.sigmaLnPgv / row.pgv],
    ],
  );
  test.each([...tables, ['SM99ASC_MEAN_PGA.excerpt', 'crustal', (row, ours) => ours.pgaGal / 980.665 / row.pga]])(
    '%s',
    (name, type, ratio) => {
      const rows = testRows(`reference/si-midorikawa-1999/${name}.csv`);
      expect(rows.length).toBeGreaterThan(15);
      for (const row of rows) {
        expect(
          Math.abs(ratio(row, motion(siMidorikawa1999, type, +row.rup_mag, +row.rup_hypo_depth, +row.dist_rrup)) - 1),
        ).toBeLessThan(0.001);
      }
    },
  );
});

describe.runIf(hasTestData)('other equations match their reference tables to 0.1%', () => {
  const expectRatios = (ratios) => expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(0.001);

  test.each([
    ['verification', 450],
    ['verification_unspecified_mechanism', 150],
  ])('Boore et al., %s', (name, count) => {
    const rows = testRows(`reference/bssa14/${name}.csv`);
    expect(rows).toHaveLength(count);
    for (const row of rows) {
      const ours = boore2014.motion(
        { magnitude: +row.mag, rakeDeg: row.rake && +row.rake },
        { surfaceDistanceKm: +row.rjb_km, vs30: +row.vs30 },
        boore2014.coefficients,
      );
      expectRatios([
        ours.pgvCms / row.median_pgv,
        ours.pgaGal / 980.665 / row.median_pga,
        ours.sa03G / row.median_sa03,
        ours.sa10G / row.median_sa10,
      ]);
      if (row.sigma_pgv) expectRatios([ours.sigmaLnPgv / row.sigma_pgv]);
    }
  });

  test('Morikawa & Fujiwara', () => {
    const rows = testRows('reference/morikawa-fujiwara-2013-crustal.excerpt.csv');
    expect(rows).toHaveLength(10);
    for (const row of rows) {
      const site = { distanceKm: +row.dist_rrup, vs30: +row.site_vs30, z1400M: +row.site_z1pt4 };
      const ours = morikawaFujiwara2013.motion(
        { type: 'crustal', magnitude: +row.rup_mag },
        site,
        morikawaFujiwara2013.coefficients,
      );
      // The table divides PGV by g, as it does PGA.
      expectRatios([ours.pgvCms / 980.665 / row.pgv, ours.pgaGal / 980.665 / row.pga]);
    }
  });
});

test('Si & Midorikawa gives 32.553 cm/s and 484.58 gal at 10 km from a crustal Mw 7', () => {
  expect(motion(siMidorikawa1999, 'crustal', 7, 10, 10)).toMatchObject({
    pgvCms: expect.closeTo(32.553, 2),
    pgaGal: expect.closeTo(484.58, 1),
  });
});

test.each([
  [1, 741.19, 87.848],
  [5, 741.19, 87.848],
  [30, 113.7, 13.586],
  [100, 27.046, 3.3052],
])('Molas & Yamazaki at %d km, held at 5 km, gives %d gal and %d cm/s', (km, pga, pgv) => {
  expect(motion(molasYamazaki1995, 'crustal', 7, 10, km)).toMatchObject({
    pgaGal: expect.closeTo(pga, 1),
    pgvCms: expect.closeTo(pgv, 2),
  });
});

test.each([
  [297.6, 1.29],
  [207.5, 1.75],
  [260.2, 1.44],
])('Vs30 %d amplifies by %d, as J-SHIS publishes', (vs30, factor) => {
  expect(pgvAmplification(vs30, 400, fujimotoMidorikawa2006.coefficients)).toBeCloseTo(factor, 2);
});

test('intensity has its check values, and never falls as PGV rises', () => {
  const intensity = (pgv) => intensityFromPgv(pgv, fujimotoMidorikawa2005.coefficients);
  expect([intensity(50), intensity(100)]).toEqual([expect.closeTo(5.81, 2), expect.closeTo(6.356, 3)]);
  for (let pgv = 0.01; pgv < 2000; pgv *= 1.005) expect(intensity(1.005 * pgv)).toBeGreaterThanOrEqual(intensity(pgv));
});

test('a JMA class includes its lower bound, after rounding to two decimals', () => {
  expect([0.49, 4.494, 4.496, 5, 5.99, 6, 6.5].map(jmaClass)).toEqual(['0', '4', '5L', '5U', '6L', '6U', '7']);
});

test('magnitudes convert both ways, and a fault has the area of its magnitude', () => {
  expect(mwFromMj(7.3, 'crustal', takemura1990.coefficients)).toBeCloseTo(6.774);
  expect(mjFromMw(6.774, 'crustal', takemura1990.coefficients)).toBeCloseTo(7.3);
  const { lengthKm, widthKm } = faultSize(7, 'crustal', {}, wellsCoppersmith1994.coefficients);
  expect(lengthKm * widthKm).toBeCloseTo(758.6, 0);
});

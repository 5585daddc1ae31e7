import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { hazusLiquefaction, spreadPerInchM, standardSpreadInches } from '../../src/models/ground/hazus-liquefaction.js';
import { box, house, line, path } from '../support/places.js';
import { scratchFolder } from '../support/scratch.js';
import { csvText, keyed, runFiles, total } from '../support/studies.js';
import { hasTestData, testData, testRows } from '../support/test-data.js';

const uniform = (pga_gal) => ({ uniform: { pgv_cms: 5, pga_gal } });
const TOWN = {
  'c.geojson': [box(-100, -100, 100, 100, { class: 'fill' }), box(100, -100, 500, 100, { class: 'hill' })],
  'b.geojson': [house([0, 10], { id: 'on fill' }), house([300, 10], { id: 'on hill' })],
  's.geojson': [line(path('0 0, 400 0'), { width_m: 15 })],
};

test('a class liquefies from its threshold, and a link by the share of its length there', async () => {
  const run = (gal) =>
    runFiles(TOWN, {
      earthquake: uniform(gal),
      liquefaction: { susceptibility: 'c.geojson', thresholds_gal: { fill: 200, hill: null } },
      buildings: 'b.geojson',
      streets: { network: 's.geojson' },
    });
  const [below, above] = [await run(190), await run(210)];
  expect(total(below.rows('buildings'), 'p_liquefaction')).toBe(0);
  expect(above.rows('street_links')[0].p_liquefaction).toBeCloseTo(0.25, 1);
  // A settlement of 6 in damages Phi(ln(6 / 10) / 1.2) = 33.5% of buildings, and a fifth of those collapse.
  expect(keyed(above.rows('buildings'))).toMatchObject({
    'on fill': { p_liquefaction: 1, p_collapse: expect.closeTo(0.067, 3), p_half_collapse: expect.closeTo(0.268, 3) },
    'on hill': { p_liquefaction: 0, p_collapse: expect.closeTo(0, 4) },
  });
});

test("Hazus's probability follows from the class, the magnitude and the water table", async () => {
  const results = await runFiles(TOWN, {
    earthquake: uniform(0.2 * 980.665),
    liquefaction: { susceptibility: 'high', mw: 7, water_table_m: 3.048 },
    buildings: 'b.geojson',
  });
  // (7.67 x 0.2 - 0.92) x 0.2 / (1.0981 x 1.15)
  expect(results.rows('buildings')[0].p_liquefaction).toBeCloseTo(0.09724, 4);
  await expect(
    runFiles(TOWN, { earthquake: uniform(200), liquefaction: { susceptibility: 'c.geojson' }, buildings: 'b.geojson' }),
  ).rejects.toThrow('"fill"');
});

test.each([
  ['low', 1.391073],
  ['moderate', 3.825452],
  ['high', 5.955533],
  ['very_high', 9.505667],
])("lateral spread on %s ground is OpenQuake's %d m", (name, metres) => {
  expect(spreadPerInchM(7.5) * standardSpreadInches(0.7, hazusLiquefaction.coefficients[name], Infinity)).toBeCloseTo(
    metres,
    4,
  );
});

test('one layer of loose sand has the FL, PL and threshold of a hand calculation', async () => {
  const log = 'ボーリング名,経度,緯度,下端深度,N値,細粒分含有率,地下水位,単位体積重量\nB-1,139.7,35.7,10,7,5,0,19.8\n';
  const results = await runFiles(
    { ...TOWN, 'l.csv': log },
    { earthquake: uniform(196.133), ground: { borings: 'l.csv' }, buildings: 'b.geojson' },
  );
  // At 5 m the stresses are 99 and 50 kPa. N1 = 9.917, R = 0.0882 sqrt((0.85 N1 + 2.1) / 1.7) = 0.2195, L = 0.925 x 0.2 x 1.98.
  expect(results.rows('boring_layers')[0].fl).toBeCloseTo(0.5992, 3);
  expect(results.rows('borings')[0].pl).toBeCloseTo(75 * (1 - 0.5992), 1);
  // PL is 5 where FL is 14 / 15.
  expect(
    Math.abs(results.rows('liquefaction_classes')[0].suggested_threshold_gal - (196.133 * 0.5992 * 15) / 14),
  ).toBeLessThan(1);
  await expect(
    runFiles(
      { ...TOWN, 'l.csv': log + log.split('\n')[1] },
      { earthquake: uniform(200), ground: { borings: 'l.csv' }, buildings: 'b.geojson' },
    ),
  ).rejects.toThrow(/row 3.*overlaps/);
});

describe.runIf(hasTestData)('real borings', () => {
  test.each([
    ['1', '1996'],
    ['1', '2017'],
    ['2', '1996'],
    ['2', '2017'],
  ])("boring %s has w-geo's FL and PL under the %s edition", async (boring, edition) => {
    const rows = testRows('reference/jra-liquefaction-wgeo.csv').filter(
      (row) => row.boring === boring && row.edition === edition,
    );
    const log = rows.map((row) => ({
      ...{
        id: boring,
        lon: 139.7,
        lat: 35.7,
        top_m: row.top_m,
        bottom_m: row.bottom_m,
        n: row.N60 / 1.2,
        soil: row.soil,
        fines_pct: row.FC_pct,
        plasticity: row.PI,
      },
      ...{ water_table_m: 0, stress_kpa: row.sv_kPa, effective_stress_kpa: row.svp_design_kPa },
    }));
    const study = {
      earthquake: uniform(rows[0].khg * 980.665),
      ground: { borings: 'l.csv' },
      buildings: 'b.geojson',
      coefficients: { 'jra-liquefaction': { edition: +edition } },
    };
    const results = await runFiles({ ...TOWN, 'l.csv': csvText(log) }, study);
    // The table caps FL at 3, and has 10 for a layer that cannot liquefy.
    expect(results.rows('boring_layers').map(({ fl }) => (fl === null ? 10 : Math.min(3, fl)))).toEqual(
      rows.map((row) => expect.closeTo(+row.FL_capped, 4)),
    );
    expect(results.rows('borings')[0].pl).toBeCloseTo(+rows.at(-1).PL_cumulative, 3);
  });

  test("Arakawa runs on the district's soil profiles, and liquefaction adds to the damage", async () => {
    const profiles = JSON.parse(readFileSync(testData('data/streets/tokyo-arakawa/soil.geojson'), 'utf8')).features;
    const log = profiles.flatMap(
      (
        {
          properties,
          geometry: {
            coordinates: [x, y],
          },
        },
        id,
      ) =>
        Object.entries(properties).map(([step, { N, sigma, sigma_dash, FC }]) => ({
          id,
          x,
          y,
          bottom_m: step.slice(1) / 10,
          n: N,
          fines_pct: FC,
          stress_kpa: sigma,
          effective_stress_kpa: sigma_dash,
          water_table_m: (properties.z200.sigma_dash - properties.z200.sigma) / 10 + 20,
        })),
    );
    const borings = { file: `${scratchFolder({ 'l.csv': csvText(log) })}/l.csv`, crs: 'EPSG:32654' };
    const [plain, bored] = await Promise.all(
      [{}, { 'ground.borings': borings }].map((set) =>
        runStudy(testData('studies/arakawa.yaml'), { set, trials: 4096 }),
      ),
    );
    expect(bored.rows('borings')).toHaveLength(114);
    const zones = bored.rows('zones').filter(({ coverage }) => coverage === 1);
    expect(zones.map(({ p_liquefaction: p }) => p > 0.01 && p < 0.6)).toEqual([true, true, true]);
    expect(bored.summary.buildings.collapsed.mean).toBeGreaterThan(plain.summary.buildings.collapsed.mean);
  });
});

test('a log is read as drillers write it, and a shallow one gets a warning', async () => {
  const rows = [
    ['GL-1.0m', '自沈'],
    ['-2', '50以上'],
    ['3', '50/12'],
  ].map(([depth, n]) => `A,139.7,35.7,${depth},${n},GL-1.5\n`);
  const results = await runFiles(
    { ...TOWN, 'l.csv': `id,lon,lat,深度,N値,地下水位\n${rows.join('')}` },
    { earthquake: uniform(200), ground: { borings: 'l.csv' }, buildings: 'b.geojson' },
  );
  expect(results.rows('boring_layers').map(({ bottom_m, n }) => [bottom_m, n])).toEqual([
    [1, 0],
    [2, 50],
    [3, 125],
  ]);
  expect(results.rows('borings')[0].water_table_m).toBe(1.5);
  expect(results.summary.warnings[0].cause).toContain('end above 15 m');
});

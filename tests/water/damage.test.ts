import { describe, expect, test } from 'vitest';
import { functionality } from '../../src/models/lifelines/damage-states.js';
import { hazusWaterRecovery } from '../../src/models/water/hazus-facilities.js';
import { kawakami1996, kawakamiOutage } from '../../src/models/water/water-service.js';
import { closeToAll } from '../support/layers.js';
import { box } from '../support/places.js';
import { keyed } from '../support/studies.js';
import { inp, LOOP, pipe, repairsPerKm, runWater } from '../support/water.js';

async function onePipe(model, uniform, properties = {}, { files, ...study } = {}) {
  const { pipes } = await runWater(
    { 'p.geojson': [pipe('ab', [0, 0], [990, 0], { length_m: 1000, ...properties })], ...files },
    { sources: ['a'], model, restoration: false },
    { earthquake: { uniform }, ...study },
    { trials: 128 },
  );
  return pipes.ab;
}

test.each([
  ['jwwa-1998-pgv', { pgv_cms: 15 }, 0],
  ['jwwa-1998-pgv', { pgv_cms: 40 }, 0.2042],
  ['jwwa-1998-pgv', { pgv_cms: 100 }, 1.0023],
  ['jwwa-1998-pga', { pga_gal: 300 }, 0.0983],
  ['jwwa-1998-pga', { pga_gal: 800 }, 1.1594],
  // WNTR's test has 1.2823e-5 a metre, and SimCenter's 0.01927724 in 20 ft.
  ['ala-2001', { pgv_cms: 5.31 }, 0.012823],
  ['hazus-pipes', { pgv_cms: 100 }, 0.01927724 / 0.006096],
])('%s under %o gives %d repairs a km, with no optional layer', async (model, uniform, rate) => {
  expect(await onePipe(model, uniform)).toMatchObject({
    repairs_per_km: expect.closeTo(rate, 4),
    p_damaged: expect.closeTo(1 - Math.exp(-rate), 4),
    p_break: expect.closeTo(1 - Math.exp(-0.2 * rate), 4),
  });
});

test("JWWA's four factors multiply, each where it holds along the pipe", async () => {
  const files = {
    'g.geojson': [box(-50, -50, 250, 50, { class: '旧河道' }), box(250, -50, 1100, 50, { class: 'terrace' })],
  };
  const study = {
    files,
    ground: { classes: 'g.geojson' },
    liquefaction: { thresholds_gal: { 旧河道: 200, terrace: null } },
  };
  const { repairs_per_km } = await onePipe(
    'jwwa-1998-pgv',
    { pgv_cms: 100, pga_gal: 600 },
    { material: 'ACP', diameter_mm: 'φ75' },
    study,
  );
  expect(repairs_per_km / (1.0023 * 1.2 * 1.6 * (0.25 * 3.2 * 2.4 + 0.75 * 1.5))).toBeCloseTo(1, 3);
});

test.each([
  ['hazus-pipes', 0.3 * 12 ** 0.56],
  ['ala-2001', 0.5 * 11.224 * 0.3048 ** 0.319],
])('%s adds repairs where the ground settles by a foot, and most are breaks', async (model, rate) => {
  const study = { liquefaction: { susceptibility: 'very_high', thresholds_gal: { very_high: 100 } } };
  expect(await onePipe(model, { pgv_cms: 0, pga_gal: 300 }, { material: 'DI' }, study)).toMatchObject({
    repairs_per_km: expect.closeTo(rate, 3),
    p_break: expect.closeTo(1 - Math.exp(-0.8 * rate), 4),
  });
});

test('rates of your own are interpolated, and the cost follows from them', async () => {
  const rates = {
    measure: 'pgv_cms',
    per_km: { 50: 1, 150: 3 },
    material: { pvc: 2 },
    diameter_mm: { 0: 9, 150: 0.5 },
  };
  const { pipes, water } = await runWater(
    { 'p.geojson': [pipe('ab', [0, 0], [500, 0], { material: 'VP' })] },
    { sources: ['a'], rates, break_share: 0.5 },
  );
  expect([pipes.ab.repairs_per_km, water.breaks.mean, water.repair_cost / 10_000]).toEqual(closeToAll([2, 0.5, 1], 3));
});

test("Kawakami's curve and the restoration of tanks have their check values", () => {
  expect([0, 0.1, 0.5, 1].map((rate) => kawakamiOutage(rate, kawakami1996.coefficients))).toEqual(
    closeToAll([0, 0.1805, 0.5914, 0.7651], 4),
  );
  const inState = [0.320266, 0.416574, 0.158884, 0.024956];
  expect([1, 3, 7, 30, 90].map((day) => functionality(day, inState, hazusWaterRecovery.coefficients.tank))).toEqual(
    closeToAll([0.293752, 0.627292, 0.812677, 0.856304, 0.900703], 5),
  );
});

test('minor and service pipes are totalled by zone, as lines or as a table', async () => {
  const files = {
    'p.geojson': [pipe('ab', [0, 0], [400, 0]), pipe('bc', [400, 0], [1000, 0])],
    'm.geojson': [pipe('xy', [0, 50], [300, 50])],
    't.csv': 'zone,管種,口径,延長(km)\neast,CIP,100,2\n',
    'z.geojson': [
      box(0, -100, 400, 100, { id: 'west', people: 100, 世帯数: 40 }),
      box(400, -100, 1000, 100, { id: 'east', people: 300 }),
    ],
  };
  const { rows, water, nodes } = await runWater(
    files,
    { sources: ['a'], rates: repairsPerKm(0.5), minor_pipes: 'm.geojson', minor_pipe_totals: 't.csv' },
    { zones: 'z.geojson' },
  );
  const { west, east } = keyed(rows('zones'));
  expect([
    west.main_repairs,
    west.minor_repairs,
    west.service_repairs,
    east.minor_repairs,
    east.pipe_km,
    east.repairs_per_km,
  ]).toEqual(closeToAll([0.2, 0.15, 0.1, 1, 2.6, 0.5], 3));
  expect([water.kawakami.share.mean, east.share_without_water_kawakami]).toEqual(closeToAll([0.5914, 0.5914], 3));
  expect([
    nodes.a.people + nodes.b.people + nodes.c.people,
    west.people_without_water + east.people_without_water,
  ]).toEqual(closeToAll([400, water.connectivity.people.mean], 2));
});

describe('facilities', () => {
  const model = {
    ...LOOP,
    RESERVOIRS: ['r 20'],
    PIPES: LOOP.PIPES.slice(1),
    PUMPS: ['p1 r a POWER 5', 'p2 r a POWER 5'],
  };
  const run = (files, water) =>
    runWater(
      { 'm.inp': inp(model), ...files },
      { rates: repairsPerKm(0), hydraulics: false, restoration: false, ...water },
      { earthquake: { uniform: { pga_gal: 0.66 * 980.665 } } },
      { trials: 32_768 },
    );

  test('two pumps side by side are one station, which stops half the time at its median', async () => {
    const { nodes, rows } = await run({}, {});
    expect(Math.abs(nodes.b.p_reach - 0.5)).toBeLessThan(4 * nodes.b.p_reach_se);
    expect(rows('water_facilities')).toMatchObject([
      { id: 'p1', class: 'pump-small', p_complete: expect.closeTo(0.1524, 3), p_extensive: expect.closeTo(0.3476, 3) },
    ]);
    expect((await run({}, { facilities: false })).nodes.b.p_reach).toBe(1);
  });

  test('a table gives them classes and values', async () => {
    const { nodes, water } = await run(
      { 'f.csv': 'id,class,value\nr,浄水場,1000\np1,none,\np2,none,\n' },
      { facilities: 'f.csv' },
    );
    // The four states are reached with 0.9739, 0.8652, 0.6427 and 0.3512.
    expect(Math.abs(nodes.b.p_reach - 0.3573)).toBeLessThan(4 * nodes.b.p_reach_se);
    expect(water.facility_loss).toBeCloseTo(1000 * (0.08 * 0.1087 + 0.4 * 0.2225 + 0.77 * 0.2915 + 0.3512), 0);
  });
});

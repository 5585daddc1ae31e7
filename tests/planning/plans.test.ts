import { describe, expect, test } from 'vitest';
import { planOf } from '../../benchmarks/plans.js';
import { strengthened } from '../../src/buildings/strengthening.js';
import { box, line, path } from '../support/places.js';
import { closingWith, road, runRoads } from '../support/roads.js';
import { keyed, runFiles, total } from '../support/studies.js';
import { hasTestData, testData } from '../support/test-data.js';
import { inp, LOOP, pipe, repairsPerKm, runWater } from '../support/water.js';

describe('pipes', () => {
  // Each is 1 km long, and breaks with probability 1 - exp(-1); a new one with 1 - exp(-0.1).
  const chain = [...'sabcd'].map((from, i) =>
    pipe(from + 'abcdt'[i], [1000 * i, 0], [1000 * (i + 1), 0], { length_m: 1000, people: 0 }),
  );
  const files = { 'p.geojson': [...chain, pipe('sx', [0, 0], [0, 1000], { length_m: 1000, people: 200 })] };
  const water = {
    sources: ['s'],
    customers: [{ node: 't', weight: 2000 }],
    break_share: 1,
    restoration: false,
    rates: { ...repairsPerKm(1), material: { 'earthquake-resistant': 0.1 } },
  };
  const plan = (pipes) => runWater(files, water, { plan: { pipes: { cost_per_m: 1, ...pipes } } }, { trials: 16384 });

  test('the plan buys the chain to a critical customer, and its gain and worth are those by hand', async () => {
    const { rows, summary, pipes, nodes } = await plan({ budget: 5000 });
    expect(
      rows('plan')
        .map(({ id }) => id)
        .sort(),
    ).toEqual(['ab', 'bc', 'cd', 'dt', 'sa']);
    const { gain, cost } = summary.plan.pipes;
    expect([cost, rows('plan')[4].cumulative_cost, total(rows('plan'), 'gain')]).toEqual([
      5000,
      5000,
      expect.closeTo(gain.mean, 1),
    ]);
    expect(Math.abs(gain.mean - 2000 * (Math.exp(-0.5) - Math.exp(-5)))).toBeLessThan(4 * gain.se);
    expect(Math.abs(pipes.sx.worth - 100 * (1 - Math.exp(-1)))).toBeLessThan(4 * pipes.sx.worth_se);
    expect(nodes.t.p_reach_planned).toBeCloseTo(Math.exp(-0.5), 1);
  });

  test('what is required comes first, and what is excluded never', async () => {
    const ids = (await plan({ budget: 5000, require: ['sx'], exclude: ['bc'] })).rows('plan').map(({ id }) => id);
    expect([ids[0], ids.length, ids.includes('bc')]).toEqual(['sx', 5, false]);
    await expect(plan({ budget: 500, require: ['sx'] })).rejects.toThrow(/cost 1,000, which is over the budget of 500/);
    await expect(plan({ exclude: ['zz'] })).rejects.toThrow(/plan\.pipes\.exclude.*"zz"/);
  });

  test('a budget too small for anything says so', async () => {
    const { rows, summary } = await plan({ budget: 999 });
    expect([rows('plan'), summary.warnings.at(-1).cause]).toEqual([
      [],
      expect.stringMatching(/999 is too small.*costs 1,000/),
    ]);
  });

  test('costs follow the diameter, and the hydraulic gain of renewing everything is that of a new network', async () => {
    const study = {
      plan: { pipes: { budget: '100%', cost_per_m: { 100: 1, 300: 3 }, require: ['feed', 'ab', 'ac', 'bc', 'cd'] } },
    };
    const { rows, summary } = await runWater(
      { 'a.inp': inp(LOOP) },
      { restoration: false, hydraulics: { trials: 4096 } },
      study,
    );
    expect(rows('plan').map(({ cost }) => cost)).toEqual([1500, 1200, 1050, 600, 900]);
    const network = { file: 'a.inp', defaults: { material: 'earthquake-resistant' } };
    const [old, renewed] = [
      summary.water,
      (await runWater({ 'a.inp': inp(LOOP) }, { network, restoration: false, hydraulics: { trials: 4096 } })).water,
    ];
    expect(
      summary.plan.pipes.hydraulic_gain.mean / (old.hydraulics.people.mean - renewed.hydraulics.people.mean),
    ).toBeCloseTo(1, 1);
  });
});

describe('streets', () => {
  const streets = [
    line(path('0 -40, 0 0, 0 40'), { width_m: 20 }),
    line(path('0 0, 80 0'), { id: 'lane', width_m: 3 }),
  ];
  const houses = (year, y) =>
    [20, 30, 40, 50, 60].map((x) => box(x, y, x + 8, y + 10, { structure: 'wood', year, storeys: 2, people: 4 }));
  const run = (lanes, year, plan) =>
    runFiles(
      { 's.geojson': lanes, 'b.geojson': houses(year, lanes[1].properties.width_m / 2 + 0.5) },
      { earthquake: { uniform: { pgv_cms: 130 } }, buildings: 'b.geojson', streets: { network: 's.geojson' }, plan },
    );
  const farEnd = (results, column) => Math.min(...results.rows('street_nodes').map((node) => node[column]));

  test('strengthening gives what new buildings would', async () => {
    const planned = await run(streets, 1960, {
      streets: { budget: 50, cost_per_building: 10, measures: ['strengthen'] },
    });
    expect(planned.rows('plan')).toMatchObject([{ id: 'lane', measure: 'strengthen', cost: 50 }]);
    expect(farEnd(planned, 'p_reach_planned')).toBe(farEnd(await run(streets, 2010), 'p_reach_walk'));
  });

  test('widening lets a vehicle reach people whom it could not before', async () => {
    const planned = await run(streets, 2010, { streets: { budget: 100, cost_per_m: 1, mode: 'vehicle' } });
    expect(planned.rows('plan')).toMatchObject([{ id: 'lane', measure: 'widen', cost: expect.closeTo(80, 1) }]);
    const wider = await run(streets.with(1, line(path('0 0, 80 0'), { id: 'lane', width_m: 6 })), 2010);
    expect([farEnd(planned, 'p_reach_vehicle'), farEnd(planned, 'p_reach_planned')]).toEqual([
      0,
      expect.closeTo(farEnd(wider, 'p_reach_vehicle'), 3),
    ]);
  });

  test('of an unknown age, only the old share is strengthened', () => {
    const { periods } = strengthened({ periods: [{ from_year: 1971, to_year: 1990, share: 1 }] }, 1981);
    expect(periods).toEqual([
      { from_year: 1981, to_year: 1990, share: 0.5 },
      { from_year: 2010, to_year: 2010, share: 0.5 },
    ]);
  });
});

describe('bridges', () => {
  const files = {
    'r.geojson': [road('ab', '0 0, 300 0'), road('ac', '0 0, 0 300')],
    'b.csv': 'id,class,links,value,retrofit_cost\nvital,weak,ab,1000,100\ncostly,weak,ac,9000,100',
  };
  const highways = {
    bridges: 'b.csv',
    bases: ['a'],
    sites: ['b'],
    curves: { weak: closingWith(0), strong: closingWith(-9) },
  };
  const plan = (bridges) =>
    runRoads(files, highways, {
      plan: { bridges: { budget: 100, becomes: { weak: 'strong' }, ...bridges }, yearly_probability: 0.01 },
    });

  test('access takes the bridge to the site, loss takes the costly one, and spare money both', async () => {
    const ids = async (bridges) => (await plan(bridges)).rows('plan').map(({ id }) => id);
    expect([await ids(), await ids({ goal: 'loss' }), await ids({ budget: 200 })]).toEqual([
      ['vital'],
      ['costly'],
      ['vital', 'costly'],
    ]);
  });

  test('the benefit-cost ratio is that by hand', async () => {
    // The loss is 26.38% of the value, and half of the trials regain the site.
    expect(keyed((await plan({ goal: 'loss' })).rows('plan')).costly.benefit_cost_ratio).toBeCloseTo(
      (0.01 * 21.482 * 0.2638 * 9000) / 100,
      2,
    );
    expect(
      keyed((await plan({ value: 10_000 })).rows('plan')).vital.benefit_cost_ratio /
        ((0.01 * 21.482 * (263.8 + 5000)) / 100),
    ).toBeCloseTo(1, 1);
  });
});

test.runIf(hasTestData).each(['ky4', 'L-TOWN', 'Net6', 'Alameda', 'Arakawa'])(
  'in %s the plan gains more on fresh trials than any rule',
  async (name) => {
    const { gain, rules, cost, budget } = await planOf(testData(''), name, '5%', 8192);
    expect(gain.mean).toBeGreaterThan(Math.max(...Object.values(rules)));
    expect(cost).toBeLessThanOrEqual(budget);
  },
);

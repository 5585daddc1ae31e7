import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { connectivityLoss } from '../../src/highways/connectivity-loss.js';
import { runStudy } from '../../src/index.js';
import { bridgeCurves, classOfNbi, hazusBridges } from '../../src/models/highways/hazus-bridges.js';
import { hazusRoadRecovery } from '../../src/models/highways/road-models.js';
import { exceedances, functionality, statesOf } from '../../src/models/lifelines/damage-states.js';
import { topologyOfLinks } from '../../src/network/link-list.js';
import { arcsOf } from '../../src/network/topology.js';
import { allowance } from '../support/graphs.js';
import { closeToAll } from '../support/layers.js';
import { box, line, path, point } from '../support/places.js';
import { closingWith, place, road, runRoads } from '../support/roads.js';
import { collapsingWith, keyed } from '../support/studies.js';
import { hasTestData, testData } from '../support/test-data.js';

describe('Hazus bridges', () => {
  // The four cases of EQRM's tests, with the shape factor capped at 1.
  test.each([
    ['HWB17', 2.1, 0.43, 32, 3, [0.20512, 0.16543, 0.25457, 0.19185]],
    ['HWB17', 1, 0.761, 20, 6, [0.07115, 0.0958, 0.25756, 0.54371]],
    ['HWB22', 1.5221, 0.6963, 4, 2, [0.34977, 0.09305, 0.09232, 0.06281]],
    ['HWB10', 0.951, 0.4351, 12, 3, [0.21029, 0.04139, 0.03117, 0.01327]],
  ])('%s at %d and %d g is in each state as published', (name, short, long, skewDeg, spans, expected) => {
    const curves = bridgeCurves(name, { skewDeg, spans }, long / short, hazusBridges.coefficients);
    expect(statesOf(exceedances(long, curves))).toEqual(closeToAll(expected, 4));
  });

  test.each([
    [{ code: 302, spans: 1, year: 1960 }, 'HWB3'],
    [{ code: 302, longestSpanM: 200, year: 1995 }, 'HWB2'],
    [{ code: 302, year: 1960 }, 'HWB12'],
    [{ code: 302, year: 1960, lengthM: 15, isInCalifornia: true }, 'HWB25'],
    [{ code: 502, year: 1980, isInCalifornia: true }, 'HWB19'],
    [{ code: 502, year: 1980 }, 'HWB17'],
    [{ code: 316, year: 1934 }, 'HWB28'],
  ])('%o is of class %s', (bridge, expected) => {
    expect(classOfNbi({ spans: 3, lengthM: 50, longestSpanM: 20, isInCalifornia: false, ...bridge })).toBe(expected);
  });

  test('half of those in each state work again at its mean time, and 84% a deviation later', () => {
    const inState = (state) => [0, 1, 2, 3].map((own) => Number(own === state));
    const times = [
      [0.6, 0.6],
      [2.5, 2.7],
      [75, 42],
      [230, 110],
    ];
    times.forEach(([mean, sd], state) => {
      const shares = [mean, mean + sd].map((day) =>
        functionality(day, inState(state), hazusRoadRecovery.coefficients.bridge),
      );
      expect(shares).toEqual(closeToAll([0.5, 0.841345], 5));
    });
  });
});

describe('closures', () => {
  const chain = [road('ab', '0 0, 300 0'), road('bc', '300 0, 600 0'), road('cd', '600 0, 900 0')];
  const ends = { bases: ['a'], sites: ['d'], curves: { weak: closingWith(0) } };

  test('one bridge closes all its links in one draw, and two bridges in two', async () => {
    const reach = async (rows) =>
      (await runRoads({ 'r.geojson': chain, 'b.csv': `id,class,links\n${rows}` }, { ...ends, bridges: 'b.csv' })).sites
        .d.p_reach_day_0;
    expect(Math.abs((await reach('1,weak,ab bc cd')) - 0.5)).toBeLessThan(allowance(0.5, 4096));
    expect(Math.abs((await reach('1,weak,ab\n2,weak,cd')) - 0.25)).toBeLessThan(allowance(0.25, 4096));
  });

  test('a closed bridge reopens by the curve of its state, and its loss follows its value', async () => {
    const files = { 'r.geojson': chain, 'b.csv': 'id,class,links,value\n1,weak,bc,1000' };
    const { sites, bridges } = await runRoads(files, { ...ends, bridges: 'b.csv' }, {}, { trials: 32768 });
    // Extensive 0.3413 and complete 0.1587. Still out on day 90: (1 - 0.6395) / 0.9629 and (1 - 0.1016) / 0.9817.
    expect(Math.abs(sites.d.p_reach_day_90 - 0.727)).toBeLessThan(allowance(0.727, 32768));
    // 0.1499 * 0.03 + 0.1915 * 0.08 + 0.3413 * 0.25 + 0.1587
    expect(bridges[1].loss).toBeCloseTo(263.8, 0);
  });

  test('a footbridge closes the road beneath only if it falls', async () => {
    const files = {
      'r.geojson': chain,
      'b.geojson': [line(path('450 -15, 450 15'), { id: 'f', class: 'weak', kind: '歩道橋' })],
    };
    const { links, bridges, sites } = await runRoads(files, { ...ends, bridges: 'b.geojson' });
    expect([bridges.f.links, bridges.f.over, links.ab.p_closed, sites.d.p_reach_day_30]).toEqual([null, 'bc', 0, 1]);
    expect(links.bc.p_closed).toBeCloseTo(0.158655, 5);
  });

  test('with no inventory, a line marked as a bridge is one, and passes over what it crosses', async () => {
    const { bridges } = await runRoads({ 'r.geojson': [...chain, road('xy', '150 -50, 150 50', { bridge: 'yes' })] });
    expect(bridges.xy).toMatchObject({ class: 'HWB28', links: 'xy', over: 'ab' });
  });

  test('a bridge that matches no link and a site far from any road are named', async () => {
    const files = {
      'r.geojson': chain,
      'b.geojson': [point([450, 10], { id: 'near' }), point([450, 400], { id: 'astray' })],
    };
    const { summary, bridges, sites } = await runRoads(files, {
      bridges: 'b.geojson',
      bases: ['a'],
      sites: ['d', place('Lighthouse', [0, 3000])],
    });
    expect([bridges.near.links, bridges.astray.links, sites.Lighthouse.p_reach_day_0]).toEqual(['bc', null, null]);
    expect(summary.warnings.map(({ cause }) => cause).join()).toMatch(/"astray".*"Lighthouse"|"Lighthouse".*"astray"/);
    await expect(runRoads(files, { bases: [place('Depot', [0, 3000])], sites: ['d'] })).rejects.toThrow(/"Depot"/);
  });

  test('travel time is that of the detour when the bridge is closed', async () => {
    const files = {
      'r.geojson': [...chain, road('ad', '0 0, 0 1050, 900 1050, 900 0')],
      'b.csv': 'id,class,links\n1,weak,bc',
    };
    const { d } = (await runRoads(files, { ...ends, bridges: 'b.csv' })).sites;
    expect([d.p_reach_day_0, d.minutes_before, d.minutes_p10, d.minutes_p90]).toEqual([1, 0.9, 0.9, 3]);
  });
});

describe('debris', () => {
  const along = async (width_m, storeys, z = 0) => {
    const houses = [20, 40, 60, 80].map((x) =>
      box(x, width_m / 2 + 0.5, x + 10, width_m / 2 + 10, { structure: 'wood', storeys, year: 1960 }),
    );
    const files = { 'r.geojson': [road('ab', '0 0, 120 0', { width_m, lanes: 2 })], 'h.geojson': houses };
    return (await runRoads(files, {}, { buildings: 'h.geojson', coefficients: collapsingWith(z) })).links.ab;
  };

  test('counts tall collapses, and grows in step with the chance of collapse', async () => {
    const [low, tall, sure] = [await along(8, 2), await along(8, 5), await along(8, 5, 8)];
    expect([low.tall_collapses, tall.tall_collapses, sure.tall_collapses]).toEqual([0, 2, 4]);
    expect(sure.debris_m3 / tall.debris_m3).toBeCloseTo(2, 2);
    expect(tall.debris_m3).toBeGreaterThan(2 * low.debris_m3);
  });

  test('covers less of a wider road, and leaves it more lanes', async () => {
    const [narrow, wide] = [await along(5, 3), await along(20, 3)];
    expect(narrow.blocked_width_pct).toBeGreaterThan(3 * wide.blocked_width_pct);
    expect(narrow.lanes_open).toBeLessThan(wide.lanes_open);
    expect(wide.p_closed).toBeLessThan(narrow.p_closed / 100);
  });
});

describe.runIf(hasTestData)('real data', () => {
  test.each(['demand_supply', 'directed_taz'])("OpenQuake's case %s has its four losses", (name) => {
    const { nodes, edges, events, directed } = JSON.parse(
      readFileSync(testData(`reference/openquake/${name}.json`), 'utf8'),
    );
    const graph = topologyOfLinks(
      edges.map(({ id, start, end }) => ({ id, from: start, to: end, oneway: directed })),
      [],
    );
    const those = (kinds) => [...graph.nodeIds.keys()].filter((node) => kinds.includes(nodes[graph.nodeIds[node]]));
    const byLink = graph.linkIds.map((id) => keyed(edges)[id]);
    const ends = {
      sources: those(['source', 'TAZ']),
      demands: those(['demand', 'TAZ']),
      origins: [...graph.nodeIds.keys()],
    };
    const lossWith = connectivityLoss(
      arcsOf(graph),
      ends,
      byLink.map(({ weight }) => weight),
    );
    for (const { failed, CCL, PCL, WCL, EL } of events) {
      const loss = lossWith(
        byLink.map(({ id, start, end, weight }) =>
          [id, start, end].some((own) => failed.includes(own)) ? Infinity : weight,
        ),
      );
      expect([loss.partial, loss.weighted, loss.efficiency]).toEqual(closeToAll([PCL, WCL, EL], 5));
      if (CCL !== undefined) expect(loss.complete).toBeCloseTo(CCL, 5);
    }
  });

  test("Alameda's bridges have their classes and links, and its trips are assigned", async () => {
    const trips = { file: '../data/highway/alameda/OD_Matrix.csv', where: { origin_nid: ['2355', '195', '2260'] } };
    const results = await runStudy(testData('studies/alameda-highways.yaml'), {
      trials: 4096,
      set: { 'highways.trips': trips },
    });
    const bridges = keyed(results.rows('bridges'));
    expect(bridges['33C0230']).toMatchObject({ class: 'HWB18', links: '3180 3181', length_m: 43.9 });
    expect([Object.keys(bridges).length, results.rows('tunnels').length]).toEqual([6, 2]);
    expect(results.rows('traffic').map(({ day }) => day)).toEqual([0, 3, 7, 30, 90]);
    expect(results.summary.highways.traffic.worst_gap).toBeLessThanOrEqual(1e-4);
  });
});

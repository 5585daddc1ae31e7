import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomStream } from '../../src/math/random.js';
import { topologyOfLinks } from '../../src/network/link-list.js';
import { arcsOf } from '../../src/network/topology.js';
import { drawKeys, fieldKey, LANES } from '../../src/simulation/draws.js';
import { openLanes } from '../../src/simulation/lanes.js';
import { plainReach } from '../../src/simulation/plain-lanes.js';
import { planReach } from '../../src/simulation/reach-plan.js';
import { smallGraphs } from '../support/graphs.js';

function load(graph, sources = [0]) {
  const keys = drawKeys('link', graph.linkIds);
  const plan = planReach(arcsOf(graph), sources, keys);
  const lanes = openLanes(plan);
  const trial = (lane) =>
    new Set([...plan.nodes].filter((_, place) => (lanes.reach[4 * place + (lane >> 5)] >>> (lane & 31)) & 1));
  return { keys, lanes, trial };
}

test('the kernel equals a plain search in each of its 128 trials', () => {
  fc.assert(
    fc.property(
      fc.oneof(smallGraphs(6, 12), smallGraphs(70, 190)),
      fc.nat(),
      fc.nat(999),
      ({ graph, pFail }, seed, field) => {
        const sources = [0, graph.nodeCount >> 1];
        const { keys, lanes, trial } = load(graph, sources);
        const counts = lanes.run(pFail, seed, field);
        const plain = Array.from({ length: LANES }, (_, lane) =>
          plainReach(graph, sources, { keys, pFail, field: fieldKey(seed, field), lane }),
        );
        plain.forEach((reached, lane) => expect(trial(lane)).toEqual(reached));
        expect([...counts]).toEqual(
          graph.nodeIds.map((_, node) => plain.filter((reached) => reached.has(node)).length),
        );
      },
    ),
    { numRuns: 40 },
  );
});

test('lowering a probability of failure, or adding a link, makes no trial worse', () => {
  fc.assert(
    fc.property(smallGraphs(10, 25), fc.nat(99), ({ graph, links, pFail }, percent) => {
      const [whole, safer] = [load(graph), load(graph)];
      const fewer = load(topologyOfLinks(links.slice(1), graph.nodeIds));
      whole.lanes.run(pFail, 1, 0);
      safer.lanes.run(
        pFail.map((p, link) => (link % 2 ? p : (p * percent) / 100)),
        1,
        0,
      );
      fewer.lanes.run(pFail.slice(1), 1, 0);
      for (let lane = 0; lane < LANES; lane++) {
        expect([...whole.trial(lane)].filter((node) => !safer.trial(lane).has(node))).toEqual([]);
        expect([...fewer.trial(lane)].filter((node) => !whole.trial(lane).has(node))).toEqual([]);
      }
    }),
    { numRuns: 40 },
  );
});

test.each([1e-5, 0.003, 0.3, 0.5, 0.97])(
  'links of p = %d fail that often, and the trials of a word are independent',
  (p) => {
    const [spokes, fields] = [4000, 100];
    const links = Array.from({ length: spokes }, (_, i) => ({
      id: `${i}`,
      from: '0',
      to: `${i + 1}`,
      oneway: false,
      pFail: p,
    }));
    const { lanes } = load(topologyOfLinks(links));
    let [failures, squares] = [0, 0];
    for (let field = 0; field < fields; field++) {
      for (const count of lanes.run(new Float64Array(spokes).fill(p), 7, field).subarray(1)) {
        failures += LANES - count;
        squares += (LANES - count - LANES * p) ** 2;
      }
    }
    const binomial = spokes * fields * LANES * p * (1 - p);
    expect(Math.abs(failures - spokes * fields * LANES * p)).toBeLessThan(4 * Math.sqrt(binomial));
    expect(Math.abs(squares / binomial - 1)).toBeLessThan(0.01 + 4 / Math.sqrt(binomial));
  },
);

test('the kernel equals a plain search on a graph of several windows, with crossings of many links', () => {
  const random = randomStream('large');
  const near = (node) => String((node + 1 + Math.floor(300 * random.uniform() ** 4)) % 7000);
  const links = Array.from({ length: 17_000 }, (_, i) => ({
    id: String(i),
    from: String(i % 7000),
    to: near(i % 7000),
    oneway: i % 5 === 0,
  }));
  const [graph, pFail] = [topologyOfLinks(links), Float64Array.from(links, () => 0.7 * random.uniform())];
  const { keys, lanes, trial } = load(graph, [0, 3000]);
  lanes.run(pFail, 1, 0);
  const sizes = [0, 31, 64, 127].map((lane) => {
    const reached = plainReach(graph, [0, 3000], { keys, pFail, field: fieldKey(1, 0), lane });
    expect([...trial(lane)].sort()).toEqual([...reached].sort());
    return reached.size;
  });
  expect(Math.max(...sizes)).toBeGreaterThan(5000);
});

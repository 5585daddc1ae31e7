import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { osmXml } from '../support/osm.js';
import { scratchFolder } from '../support/scratch.js';

const NODES = {
  1: [0, 0],
  2: [0, 100],
  3: [100, 0],
  4: [0, 5],
  5: [50, 5],
  6: [100, 5],
  7: [50, 60],
  8: [50, 0],
  9: [50, -40],
  10: [-30, 50],
  11: [30, 50],
  12: [0, 50],
};
const base = [
  [[1, 4, 12, 2], { highway: 'primary' }],
  [[1, 3], { highway: 'residential' }],
];

async function run(...ways) {
  const folder = scratchFolder({ 'map.osm': osmXml(NODES, [...base, ...ways]) });
  const results = await runStudy(
    { earthquake: { uniform: { pgv_cms: 50 } }, streets: { network: 'map.osm' } },
    { folder, trials: 128 },
  );
  return {
    links: results.rows('street_links'),
    nodes: Object.fromEntries(results.rows('street_nodes').map((node) => [node.id, node])),
  };
}

test.each([{ footway: 'sidewalk' }, {}])(
  'a sidewalk tagged %j is no second street, and a path from it still leads out',
  async (tags) => {
    const { links, nodes } = await run([[4, 5, 6], { highway: 'footway', ...tags }], [[5, 7], { highway: 'footway' }]);
    expect(links.map(({ id }) => id)).toEqual(['way/1', 'way/2:1', 'way/2:2', 'way/4']);
    expect(nodes[7].distance_walk_m).toBeCloseTo(60 + 50, 0);
  },
);

test.each([
  { highway: 'corridor' },
  { highway: 'footway', indoor: 'yes' },
  { highway: 'footway', level: '-2' },
  { highway: 'motorway' },
  { highway: 'construction' },
])('%j is no way out', async (tags) =>
  expect((await run([[3, 7, 2], tags])).links.map(({ id }) => id)).toEqual(['way/1', 'way/2']),
);

test('OSM ways meet at shared nodes only, however they cross', async () => {
  const over = await run([[10, 11], { highway: 'residential' }]);
  expect(over.nodes[10].reachable_before_walk).toBe(false);
  expect(over.links.at(-1).island).toBe(1);
  expect((await run([[10, 12, 11], { highway: 'residential', bridge: 'yes' }])).nodes[10].reachable_before_walk).toBe(
    true,
  );
});

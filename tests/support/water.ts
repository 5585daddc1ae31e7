import { line } from './places.js';
import { keyed, runFiles } from './studies.js';

export const inp = (sections) =>
  Object.entries(sections)
    .map(([name, lines]) => `[${name}]\n${lines.join('\n')}\n`)
    .join('');

/** A synthetic model in metres and litres a second: a reservoir, a loop, and a spur behind a check valve. */
export const LOOP = {
  JUNCTIONS: ['a 10 5', 'b 12 8', 'c 8 4', 'd 15 2'],
  RESERVOIRS: ['r 60'],
  PIPES: [
    'feed r a 500 300 120',
    'ab a b 800 150 110',
    'ac a c 700 150 110',
    'bc b c 600 100 100',
    'cd c d 900 100 100 0 CV',
  ],
  OPTIONS: ['Units LPS'],
  COORDINATES: ['r 0 0', 'a 500 0', 'b 1200 300', 'c 1150 -300', 'd 2000 -300'],
};

/** A pipe between two points in metres, whose id names its nodes: "ab". */
export const pipe = (id, from, to, properties = {}) =>
  line([from, to], { id, from: id[0], to: id[1], material: 'CIP', diameter_mm: 150, ...properties });

/** Every km of standard pipe has this many repairs at 100 cm/s. */
export const repairsPerKm = (rate) => ({ measure: 'pgv_cms', per_km: { 100: rate } });

/** Runs a water study, by default under a uniform 100 cm/s. The first file is the network. */
export async function runWater(files, water = {}, study = {}, options = {}) {
  const results = await runFiles(
    files,
    { earthquake: { uniform: { pgv_cms: 100 } }, water: { network: Object.keys(files)[0], ...water }, ...study },
    options,
  );
  return {
    ...results,
    water: results.summary.water,
    pipes: keyed(results.rows('pipes')),
    nodes: keyed(results.rows('water_nodes')),
  };
}

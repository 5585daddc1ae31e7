import { line, lonLat, path } from './places.js';
import { keyed, runFiles } from './studies.js';

/** A road whose id names its nodes: "ab". */
export const road = (id, points, properties = {}) =>
  line(path(points), { id, from: id[0], to: id[1], width_m: 8, speed_kmh: 60, ...properties });

export const place = (name, at, more = {}) => ({ name, lon: lonLat(at)[0], lat: lonLat(at)[1], ...more });

/** A class of bridge that is closed with the probability of this z at 100 cm/s, and fallen with that of the second. */
export const closingWith = (z, fallenZ = z - 1) => ({
  measure: 'pgv_cms',
  beta: 1,
  medians: [z + 1, z + 0.5, z, fallenZ].map((own) => 100 * Math.exp(-own)),
});

/** Runs a study of highways, by default under a uniform 100 cm/s. The first file is the network. */
export async function runRoads(files, highways = {}, study = {}, options = {}) {
  const results = await runFiles(
    files,
    { earthquake: { uniform: { pgv_cms: 100 } }, highways: { network: Object.keys(files)[0], ...highways }, ...study },
    options,
  );
  const byId = (name) => (results.tableNames.includes(name) ? keyed(results.rows(name)) : {});
  return {
    ...results,
    highways: results.summary.highways,
    links: byId('highway_links'),
    bridges: byId('bridges'),
    sites: byId('sites'),
  };
}

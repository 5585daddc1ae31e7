import { centroidOf, distance, type Point, segmentsOf } from './town/geometry.js';
import type { Town } from './town/town.js';

const SUBSTATION_SPACING_M = 850;
/** Residents of each district, over the people of a household. */
const CUSTOMERS_PER_BLOCK = 1100;

/** A substation for every few districts, fed from two of higher voltage; and a gas regulator for each district. */
export function utilityFiles(
  { zones }: Town,
  positionsOf: (points: readonly Point[]) => number[][],
): Record<string, Iterable<string>> {
  const centres = zones.map(({ outline }) => centroidOf(segmentsOf([...outline, outline[0]])));
  const place = (at: Point): string => positionsOf([at])[0].join(',');
  const local: Point[] = [];
  for (const at of centres) if (local.every((other) => distance(at, other) > SUBSTATION_SPACING_M)) local.push(at);
  const main = [zones[0].outline[0], zones[zones.length - 1].outline[0]];
  const table = (...rows: string[]): string[] => [`${rows.join('\n')}\n`];
  return {
    'substations.csv': table(
      'id,name,voltage_kv,year,lon,lat',
      ...main.map((at, i) => `G${i + 1},Grid substation ${i + 1},66,${[2008, 1984][i]},${place(at)}`),
      ...local.map(
        (at, i) => `E${i + 1},Substation ${i + 1},22,${[2012, 1978, 2004][i % 3]},${place({ x: at.x + 40, y: at.y })}`,
      ),
    ),
    'power-lines.csv': table('from,to', ...local.flatMap((_, i) => [`G1,E${i + 1}`, `G2,E${i + 1}`])),
    'regulators.csv': table('id,block,lon,lat', ...centres.map((at, i) => `R${i + 1},z${i + 1},${place(at)}`)),
    'gas-customers.csv': table('id,customers', ...centres.map((_, i) => `z${i + 1},${CUSTOMERS_PER_BLOCK}`)),
  };
}

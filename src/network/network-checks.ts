import { lineLength, stationsAlong } from '../geo/lines.js';
import { toDegrees } from '../geo/plane.js';
import { groupBy } from '../math/columns.js';
import { DisjointSets } from '../math/disjoint-sets.js';
import { quantiles } from '../math/statistics.js';
import { type Findings, noteMark } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { counted } from '../problems/wording.js';
import type { LineInput } from './drawing.js';
import { linkLine, type Network } from './network.js';

const MOST_IDS = 20;

function markLinks(
  network: Network,
  layer: string,
  findings: Findings,
  action: string,
  links: number[],
  distanceM: number,
): void {
  const [{ x, y }] = stationsAlong(linkLine(network, links[0]), Infinity);
  const [lon, lat] = toDegrees(network.plane, [x, y]);
  const ids = links.slice(0, MOST_IDS).map((link) => network.linkIds[link]);
  noteMark(findings, { layer, action, ids, distanceM, lon, lat });
}

/** For each link, 0 if it is in the longest connected part, and otherwise the number of its island, longest first. */
export function findIslands(network: Network, layer: string, findings: Findings): Uint32Array {
  const { from, to, lengthM } = network;
  const parts = new DisjointSets(network.nodeCount);
  from.forEach((node, link) => parts.join(node, to[link]));
  const groups = [...groupBy(from.keys(), (link) => parts.find(from[link])).values()]
    .map((links) => ({ links, lengthM: links.reduce((sum, link) => sum + lengthM[link], 0) }))
    .sort((a, b) => b.lengthM - a.lengthM);
  const island = new Uint32Array(network.linkCount);
  groups.forEach((group, number) => {
    for (const link of group.links) island[link] = number;
    if (number > 0)
      markLinks(network, layer, findings, 'Islands, not joined to the main network', group.links, group.lengthM);
  });
  return island;
}

const LOOSE_M = 10;
const LOOSE_SHARE = 0.25;

/**
 * Compares stated lengths with drawn ones, which shows a wrong unit or coordinate system. Gives each link's length:
 * its share of what its row states, or else as drawn.
 */
export function statedLengths(
  network: Network,
  input: LineInput,
  statedM: Float64Array,
  findings: Findings,
): Float64Array {
  const { layer, placeOf } = input;
  const rows = [...groupBy(network.row.keys(), (link) => network.row[link])]
    .filter(([row]) => statedM[row] > 0)
    .map(([row, links]) => ({
      row,
      links,
      drawnM: links.reduce((sum, link) => sum + lineLength(linkLine(network, link)), 0),
    }));
  const lengthM = network.lengthM.slice();
  if (rows.length === 0) return lengthM;
  const [ratio] = quantiles(
    rows.map(({ row, drawnM }) => statedM[row] / drawnM),
    [0.5],
  );
  const cure = `State the unit in ${layer}.fields.length_m.unit, or check ${layer}.crs.`;
  if (rows.length >= 5 && (ratio > 2.5 || ratio < 0.4)) {
    const unit = Object.entries({ ft: 3.281, km: 0.001, mm: 1000, cm: 100, in: 39.37, mi: 0.000621 }).find(
      ([, size]) => Math.abs(ratio / size - 1) < 0.15,
    );
    const hint = unit ? `, as if they were in ${unit[0]}` : '';
    throw inputError(
      placeOf(rows[0].row),
      `Stated lengths are about ${Number(ratio.toPrecision(3))} times the drawn ones${hint}.`,
      cure,
    );
  }
  const odd = rows.filter(
    ({ row, drawnM }) => Math.abs(statedM[row] - drawnM) > Math.max(LOOSE_M, LOOSE_SHARE * drawnM),
  );
  for (const { row, links, drawnM } of odd) {
    markLinks(
      network,
      layer,
      findings,
      'Stated lengths far from the drawn ones, used as stated',
      links,
      statedM[row] - drawnM,
    );
  }
  if (odd.length > 0) {
    const [{ row, drawnM }] = odd;
    const others = odd.length > 1 ? ` The same goes for ${counted(odd.length - 1, 'other row')}.` : '';
    const cause = `The stated length is ${statedM[row]} m, and the line is ${drawnM.toFixed(1)} m long.${others}`;
    findings.warnings.push({ place: placeOf(row), cause, cure: `The stated length is used. ${cure}` });
  }
  for (const { row, links, drawnM } of rows) {
    for (const link of links)
      lengthM[link] = drawnM > 0 ? (lengthM[link] * statedM[row]) / drawnM : statedM[row] / links.length;
  }
  return lengthM;
}

import { lineLength, norm } from '../geo/lines.js';
import { groupBy } from '../math/columns.js';
import { inputError } from '../problems/input-error.js';
import { counted, quote } from '../problems/wording.js';
import { type Drawing, type LineInput, markRepair, NO_NODE, type Path, reversedPath } from './drawing.js';

/** An end further than this from the other ends at its node is reported. */
const NEAR_M = 5;
const FAR_M = 100;

function numbering(drawing: Drawing): (id: string) => number {
  const numbers = new Map<string, number>();
  return (id) => numbers.get(id) ?? (numbers.set(id, drawing.nodeIds.push(id) - 1).get(id) as number);
}

/** OSM: lines meet where they share a node, and nowhere else. */
export function joinAtSharedNodes(drawing: Drawing): void {
  const numberOf = numbering(drawing);
  for (const path of drawing.paths) path.nodes = path.nodes.map((id) => numberOf(String(id)));
}

const endXy = ({ xy }: Path, end: number): number[] => (end === 0 ? xy.slice(0, 2) : xy.slice(-2));
const gap = (a: number[], b: number[]): number => norm(a[0] - b[0], a[1] - b[1]);

/** Each row is one link between the nodes that it names, however it is drawn. */
export function joinAtStatedNodes(drawing: Drawing, input: LineInput): void {
  const numberOf = numbering(drawing);
  const paths = (drawing.paths = wholeRows(drawing));
  const ends = paths.map(({ row }) => {
    const named = [input.from?.[row] ?? '', input.to?.[row] ?? ''].map(numberOf);
    return (input.oneway?.[row] ?? 0) < 0 ? named.reverse() : named;
  });
  const meeting = drawing.nodeIds.map((): number[] => []);
  ends.forEach((nodes, link) => nodes.forEach((node) => meeting[node].push(link)));
  // How far a point is from the nearest end of any other line at a node. A few lines are enough to tell.
  const miss = (link: number, node: number, point: number[]): number => {
    let least = Infinity;
    for (let i = 0; i < Math.min(8, meeting[node].length) && least > 0; i++) {
      const other = meeting[node][i];
      if (other !== link)
        least = Math.min(least, gap(endXy(paths[other], 0), point), gap(endXy(paths[other], 1), point));
    }
    return least < Infinity ? least : 0;
  };

  const far: number[] = [];
  paths.forEach((drawn, link) => {
    const [from, to] = ends[link];
    const misses = (first: number): number[] => [
      miss(link, from, endXy(drawn, first)),
      miss(link, to, endXy(drawn, 1 - first)),
    ];
    let [start, finish] = misses(0);
    if (start + finish > 0 && misses(1)[0] + misses(1)[1] < (start + finish) / 2 - 0.01) {
      [start, finish] = misses(1);
      paths[link] = reversedPath(drawn);
      markRepair(drawing, 'Lines drawn against their from and to, turned round', [drawn]);
    }
    const { nodes } = paths[link];
    nodes.fill(NO_NODE);
    [nodes[0], nodes[nodes.length - 1]] = [from, to];
    const distanceM = Math.max(start, finish);
    if (distanceM > FAR_M) far.push(link);
    if (distanceM <= NEAR_M) return;
    const at = endXy(paths[link], start > finish ? 0 : 1);
    markRepair(drawing, 'Ends far from their stated node, joined to it as stated', [drawn], { at, distanceM });
  });
  if (far.length > 10 && far.length > paths.length / 4) {
    const { row } = paths[far[0]];
    throw inputError(
      input.placeOf(row),
      `This line, from ${quote(input.from?.[row] ?? '')} to ${quote(input.to?.[row] ?? '')}, and ${counted(far.length - 1, 'other')} end over ${FAR_M} m from the lines that they are said to meet.`,
      `If these columns are not node ids, rename them; or name the right ones in ${input.layer}.fields.`,
    );
  }
}

/** The parts of a row as one line, each turned and placed so that the gaps are least. */
function wholeRows(drawing: Drawing): Path[] {
  if (drawing.paths.every(({ row }, i, all) => i === 0 || row > all[i - 1].row)) return drawing.paths;
  return [...groupBy(drawing.paths, ({ row }) => row).values()].map(([first, ...rest]) => {
    let whole = first;
    while (rest.length > 0) {
      const choices = rest
        .slice(0, 64)
        .flatMap((part, i) =>
          [0, 1].flatMap((ours) =>
            [0, 1].map((theirs) => ({ i, ours, theirs, gapM: gap(endXy(whole, ours), endXy(part, theirs)) })),
          ),
        );
      const { i, ours, theirs } = choices.reduce((best, next) => (next.gapM < best.gapM ? next : best));
      const [part] = rest.splice(i, 1);
      const turned = ours === theirs ? reversedPath(part) : part;
      const [a, b] = ours === 1 ? [whole, turned] : [turned, whole];
      whole = { ...whole, xy: a.xy.concat(b.xy), nodes: a.nodes.concat(b.nodes) };
    }
    if (whole !== first)
      markRepair(drawing, 'Lines of several parts, made one', [whole], { distanceM: lineLength(whole.xy) });
    return whole;
  });
}

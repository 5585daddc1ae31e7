import { distanceToLine, lineLength, norm, stationsAlong } from '../geo/lines.js';
import { groupBy } from '../math/columns.js';
import { type Drawing, endsOf, markRepair, type Path } from './drawing.js';

/** Lines that keep this close between the same two points are one thing drawn twice. */
const TWIN_M = 1;
const MOST_COMPARED = 32;

/**
 * Keeps one of each set of paths that run together, since a second would pass for a second way out.
 * One-way twins in opposite directions become one two-way path, which fails as one.
 */
export function dropDuplicates(
  drawing: Drawing,
  paths: readonly Path[],
  groupOf: (path: Path) => number | string,
): Path[] {
  const dropped = new Set<Path>();
  for (const group of groupBy(paths, groupOf).values()) {
    const kept: Path[] = [];
    for (const path of group) {
      const twin = kept.slice(0, MOST_COMPARED).find((other) => other.level === path.level && runTogether(other, path));
      if (!twin) {
        kept.push(path);
        continue;
      }
      dropped.add(path);
      const isOpposite = path.oneway && twin.oneway && !sameDirection(path, twin);
      if (isOpposite || !path.oneway) twin.oneway = false;
      const action = isOpposite ? 'Opposite one-way lines, made one two-way link' : 'Duplicate lines, left out';
      markRepair(drawing, action, [path, twin], { distanceM: lineLength(path.xy) });
    }
  }
  return paths.filter((path) => !dropped.has(path));
}

/** Groups paths by the nodes at their ends. */
export function byEndNodes(nodeCount: number): (path: Path) => number {
  return (path) => Math.min(...endsOf(path)) * nodeCount + Math.max(...endsOf(path));
}

/** Groups paths by where they end, to the decimetre, before they have nodes. */
export function byEndPositions({ xy }: Path): string {
  const ends = [xy.slice(0, 2), xy.slice(-2)].map((end) => end.map((metres) => Math.round(10 * metres)).join());
  return ends.sort().join();
}

function runTogether(a: Path, b: Path): boolean {
  const follows = (one: Path, other: Path): boolean =>
    stationsAlong(one.xy, lineLength(one.xy) / 16).every(({ x, y }) => distanceToLine(other.xy, x, y) <= TWIN_M);
  return follows(a, b) && follows(b, a);
}

function sameDirection(a: Path, b: Path): boolean {
  const [ours, theirs] = [a, b].map(({ xy }) => stationsAlong(xy, lineLength(xy) / 1.5));
  const gap = (i: number): number => norm(ours[0].x - (theirs.at(i)?.x ?? 0), ours[0].y - (theirs.at(i)?.y ?? 0));
  return gap(0) <= gap(-1);
}

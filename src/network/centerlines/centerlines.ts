import { lineLength } from '../../geo/lines.js';
import { type Plane, toDegrees, toMetres } from '../../geo/plane.js';
import { PART, type Shapes, ShapesBuilder } from '../../geo/shapes.js';
import { distinctIds, idFromPosition } from '../drawing.js';
import { medialAxis, TILE_M } from './medial-axis.js';
import { apart, branchesByNode, branchLength, type Disc, simplified } from './skeleton.js';
import { mergeCrossings, withoutSpurs } from './tidy-axis.js';
import { widthRuns } from './width-runs.js';

/** Links with a node at each crossing and at each real change of width. */
export interface Centerlines {
  /** In degrees. */
  shapes: Shapes;
  ids: string[];
  from: string[];
  to: string[];
  lengthM: Float64Array;
  /** The least along each link. */
  widthM: Float64Array;
}

const STEP_M = 1;
/** A dead end is drawn to this far from its last kerb. */
const END_GAP_M = 0.5;

/** The network of streets that road polygons, in degrees, make together. They are taken to lie on one level. */
export function centerlinesOf(polygons: Shapes, plane: Plane, tileM = TILE_M): Centerlines {
  const axis = medialAxis({ ...polygons, xy: toMetres(plane, polygons.xy) }, tileM);
  const { branches, centres } = mergeCrossings(withoutSpurs(axis));
  const byNode = branchesByNode(branches);
  const lines: { xy: number[]; widthM: number }[] = [];
  for (const branch of branches) {
    const discs = resampled(branch.discs);
    const alongM = [0];
    for (let i = 1; i < discs.length; i++) alongM.push(alongM[i - 1] + apart(discs[i - 1], discs[i]));
    const degrees = branch.ends.map((node) => byNode.get(node)?.length ?? 0);
    const marginsM = [discs[0], discs[discs.length - 1]].map(({ r }, end) => (degrees[end] > 2 ? r : 0));
    for (const { first, last, widthM } of widthRuns(
      discs.map(({ r }) => 2 * r),
      alongM,
      marginsM,
    )) {
      let path = discs.slice(first, last + 1);
      [first === 0, last === discs.length - 1].forEach((isAtEnd, end) => {
        if (isAtEnd)
          path = degrees[end] === 1 ? toTheKerb(path) : fromCrossing(path, centres.get(branch.ends[end]) as Disc);
        path.reverse();
      });
      const xy = simplified(path, ({ r }) => Math.min(0.3, r / 4), 0).flatMap(({ x, y }) => [x, y]);
      if (lineLength(xy) > 0) lines.push({ xy, widthM: Math.round(100 * widthM) / 100 });
    }
  }

  const builder = new ShapesBuilder();
  const inDegrees = lines.map(({ xy }) => toDegrees(plane, xy));
  for (const lonLat of inDegrees) {
    builder.part(PART.line, lonLat);
    builder.endShape();
  }
  return {
    shapes: builder.finish(),
    ids: distinctIds(inDegrees.map((lonLat) => idFromPosition('l', lonLat))),
    from: inDegrees.map((lonLat) => idFromPosition('n', lonLat.subarray(0, 2))),
    to: inDegrees.map((lonLat) => idFromPosition('n', lonLat.subarray(-2))),
    lengthM: Float64Array.from(lines, ({ xy }) => lineLength(xy)),
    widthM: Float64Array.from(lines, ({ widthM }) => widthM),
  };
}

/** The same discs, and others between them, so that no step is long. */
function resampled(discs: readonly Disc[]): Disc[] {
  return discs.flatMap((b, i) => {
    const a = discs[i - 1] ?? b;
    const steps = Math.max(1, Math.ceil(apart(a, b) / STEP_M));
    const between = Array.from({ length: steps - 1 }, (_, step) => {
      const share = (step + 1) / steps;
      return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y), r: a.r + share * (b.r - a.r) };
    });
    return [...between, b];
  });
}

/** Starts at the middle of the crossing and goes straight across the first disc, where the axis only bends. */
function fromCrossing(path: readonly Disc[], centre: Disc): Disc[] {
  let start = 1;
  while (start < path.length / 2 && start + 2 < path.length && apart(path[start + 1], path[0]) < 0.9 * path[0].r)
    start++;
  return [centre, ...(apart(path[start], path[0]) < path[0].r ? [] : [path[0]]), ...path.slice(start)];
}

/** The axis stops half a width short of a dead end. Carries it on, within its last disc. */
function toTheKerb(path: readonly Disc[]): Disc[] {
  const [tip] = path;
  const behind = path.find((disc) => apart(disc, tip) > tip.r) ?? path[path.length - 1];
  const stretch = (tip.r - END_GAP_M) / apart(tip, behind);
  if (!(stretch > 0) || branchLength(path) === 0) return [...path];
  return [{ x: tip.x + stretch * (tip.x - behind.x), y: tip.y + stretch * (tip.y - behind.y), r: tip.r }, ...path];
}

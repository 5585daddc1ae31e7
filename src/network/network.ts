import { lineLength } from '../geo/lines.js';
import { type Plane, toDegrees } from '../geo/plane.js';
import { PART, pointShapes, type Shapes, ShapesBuilder, shapeXy } from '../geo/shapes.js';
import { groupBy, orderOfIds, pick } from '../math/columns.js';
import type { Findings } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { counted } from '../problems/wording.js';
import {
  cutAtJunctions,
  distinctIds,
  type Drawing,
  endsOf,
  idFromPosition,
  type LineInput,
  markRepair,
  nodeDegrees,
  type Path,
  startDrawing,
} from './drawing.js';
import { byEndNodes, byEndPositions, dropDuplicates } from './duplicates.js';
import { joinAtSharedNodes, joinAtStatedNodes } from './join-by-ids.js';
import { DEFAULT_SNAP_M, joinByPosition } from './join-by-position.js';
import type { NamedTopology } from './topology.js';

/** A graph that lies on the ground. Nodes are in order of their ids, and links in order of their rows' ids. */
export interface Network extends NamedTopology {
  plane: Plane;
  /** In metres on the plane, like `lines`. */
  nodeXy: Float64Array;
  /** One line for each link, running from `from` to `to`. */
  lines: Shapes;
  lengthM: Float64Array;
  /** The row of the input that each link is part of. */
  row: Uint32Array;
  level: Float64Array;
}

export interface JoinOptions {
  /** Ends this close are joined, where the input has no node ids. */
  snapM?: number;
  /** Lines that cross on one level meet there, as streets do and pipes seldom do. True by default. */
  joinsCrossings?: boolean;
}

/** Finds where the lines meet, and cuts them there. */
export function joinLines(
  input: LineInput,
  plane: Plane,
  findings: Findings,
  { snapM = DEFAULT_SNAP_M, joinsCrossings = true }: JoinOptions = {},
): Drawing {
  const drawing = startDrawing(input, plane, findings);
  if (drawing.paths.length === 0) return drawing;
  const unnamed = drawing.paths.filter(({ row }) => !input.from?.[row] || !input.to?.[row]);
  if (input.vertexIds) joinAtSharedNodes(drawing);
  else if (unnamed.length === 0) joinAtStatedNodes(drawing, input);
  else {
    if (unnamed.length < drawing.paths.length) {
      findings.warnings.push({
        place: input.placeOf(unnamed[0].row),
        cause: `With ${counted(unnamed.length, 'line')} lacking a from or a to, all lines were joined by position.`,
        cure: 'Fill in both columns to have your node ids used.',
      });
    }
    drawing.paths = dropDuplicates(drawing, drawing.paths, byEndPositions);
    joinByPosition(drawing, snapM, joinsCrossings);
  }
  drawing.paths = cutAtJunctions(drawing);
  return drawing;
}

export interface AssembleOptions {
  /** Two links drawn alike are two real ones, as pipes in one trench are. */
  keepsDuplicates?: boolean;
}

/** Below this length, a line from a node to itself is what is left of a snapped end. */
const LEAST_LOOP_M = 3;

export function assembleNetwork(drawing: Drawing, { keepsDuplicates }: AssembleOptions = {}): Network {
  const { plane } = drawing;
  let paths = cutAtJunctions(drawing);
  if (!keepsDuplicates) {
    const isRemnant = (path: Path): boolean =>
      endsOf(path)[0] === endsOf(path)[1] && lineLength(path.xy) < LEAST_LOOP_M;
    for (const path of paths.filter(isRemnant)) {
      markRepair(drawing, 'Stubs that lead nowhere after joining, left out', [path], {
        distanceM: lineLength(path.xy),
      });
    }
    paths = dropDuplicates(
      drawing,
      paths.filter((path) => !isRemnant(path)),
      byEndNodes(drawing.nodeIds.length),
    );
  }
  paths = rejoin(paths, drawing.nodeIds.length);
  if (paths.length === 0)
    throw inputError(drawing.layer, 'None of its lines can be used.', 'Check that it is the right file.');

  const positions = new Map<number, number[]>();
  for (const path of paths) {
    endsOf(path).forEach(
      (node, end) => positions.has(node) || positions.set(node, end === 0 ? path.xy.slice(0, 2) : path.xy.slice(-2)),
    );
  }
  const nodes = [...positions.keys()];
  const names = distinctIds(
    [...positions].map(([node, xy]) => drawing.nodeIds[node] ?? idFromPosition('n', toDegrees(plane, xy))),
  );
  const order = orderOfIds(names);
  const numberOf = new Uint32Array(drawing.nodeIds.length);
  order.forEach((i, number) => (numberOf[nodes[i]] = number));

  const lines = new ShapesBuilder();
  for (const { xy } of paths) {
    lines.part(PART.line, xy);
    lines.endShape();
  }
  return {
    nodeCount: nodes.length,
    linkCount: paths.length,
    nodeIds: pick(names, order),
    linkIds: linkIds(drawing, paths),
    from: Uint32Array.from(paths, (path) => numberOf[endsOf(path)[0]]),
    to: Uint32Array.from(paths, (path) => numberOf[endsOf(path)[1]]),
    oneway: Uint8Array.from(paths, ({ oneway }) => Number(oneway)),
    plane,
    nodeXy: Float64Array.from(pick(nodes, order).flatMap((node) => positions.get(node) ?? [])),
    lines: lines.finish(),
    lengthM: Float64Array.from(paths, ({ xy }) => lineLength(xy)),
    row: Uint32Array.from(paths, ({ row }) => row),
    level: Float64Array.from(paths, ({ level }) => level),
  };
}

/** Makes one again of neighbouring stretches of a row, where what met them has been left out. */
function rejoin(paths: readonly Path[], nodeCount: number): Path[] {
  const degree = nodeDegrees(paths, nodeCount);
  const joined: Path[] = [];
  for (const path of paths) {
    const last = joined.at(-1);
    const [start] = endsOf(path);
    if (last?.row === path.row && last.oneway === path.oneway && endsOf(last)[1] === start && degree[start] === 2) {
      joined[joined.length - 1] = {
        ...last,
        xy: last.xy.concat(path.xy.slice(2)),
        nodes: last.nodes.concat(path.nodes.slice(1)),
      };
    } else joined.push(path);
  }
  return joined;
}

/** A row that became several links numbers them: `12:1`, `12:2`. */
function linkIds({ ids }: Drawing, paths: readonly Path[]): string[] {
  const names = paths.map(({ row }) => ids[row]);
  if (new Set(names).size === names.length) return names;
  for (const [id, links] of groupBy(paths.keys(), (link) => ids[paths[link].row])) {
    links.forEach((link, i) => (names[link] = links.length === 1 ? id : `${id}:${i + 1}`));
  }
  return distinctIds(names);
}

export function linkLine({ lines }: Network, link: number): Float64Array {
  return shapeXy(lines, link);
}

/** The links and the nodes in degrees, for tables. */
export function shapesInDegrees({ plane, lines, nodeXy }: Network): { links: Shapes; nodes: Shapes } {
  return { links: { ...lines, xy: toDegrees(plane, lines.xy) }, nodes: pointShapes(toDegrees(plane, nodeXy)) };
}

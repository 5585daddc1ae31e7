import { compareIds, compareText } from '../math/columns.js';
import { keyOf, keyText } from '../math/hash.js';
import { reversedLine, stationsAlong } from '../geo/lines.js';
import { type Plane, toDegrees, toMetres } from '../geo/plane.js';
import { PART, type Shapes, shapeXy } from '../geo/shapes.js';
import { type Findings, noteMark } from '../problems/findings.js';

/** The lines of a layer, with what decides where they meet. Columns are by row. */
export interface LineInput {
  /** The study key of the layer. */
  layer: string;
  /** In degrees. */
  shapes: Shapes;
  /** The rows to use; all by default. */
  rows?: readonly number[];
  ids: readonly (string | null)[];
  /** The id of the node at each vertex, as OSM has. */
  vertexIds?: Float64Array;
  /** The ids of the nodes at the two ends. */
  from?: readonly (string | null)[];
  to?: readonly (string | null)[];
  /** 1 for one-way as drawn, -1 for one-way against that, and 0 for both ways. */
  oneway?: ArrayLike<number>;
  /** 0 on the ground, above that on a bridge and below it in a tunnel. */
  level?: ArrayLike<number>;
  placeOf: (row: number) => string;
}

/** A line in metres, or a stretch of one. */
export interface Path {
  row: number;
  xy: number[];
  /** For each vertex, the number of the node there, or `NO_NODE`. */
  nodes: number[];
  /** Travelled only as drawn. */
  oneway: boolean;
  level: number;
}

export const NO_NODE = -1;

/** Lines on their way to becoming a network. They are in order of id, so nothing depends on the order of the file. */
export interface Drawing {
  layer: string;
  plane: Plane;
  /** By row. A row that states none gets one from its shape. */
  ids: string[];
  paths: Path[];
  /** By node number. A node with none will get one from its position. */
  nodeIds: (string | undefined)[];
  findings: Findings;
}

/** An id that depends on the coordinates alone, to the centimetre, so that it outlasts edits to other rows. */
export function idFromPosition(prefix: string, lonLat: ArrayLike<number>): string {
  return prefix + keyText(keyOf(...Array.from(lonLat, (degrees) => Math.round(degrees * 1e7))));
}

/** Gives each id that is already taken a number after it. */
export function distinctIds(ids: readonly string[], taken = new Set<string>()): string[] {
  const repeats = new Map<string, number>();
  return ids.map((wanted) => {
    let id = wanted;
    while (taken.has(id)) id = `${wanted}~${repeats.set(wanted, (repeats.get(wanted) ?? 1) + 1).get(wanted)}`;
    taken.add(id);
    return id;
  });
}

/** One path for each part of each row. `nodes` holds the vertex ids of the input, if it has any. */
export function startDrawing(input: LineInput, plane: Plane, findings: Findings): Drawing {
  const { shapes, vertexIds } = input;
  const xy = toMetres(plane, shapes.xy);
  const ids = input.ids.map((id, row) => id ?? idFromPosition('l', shapeXy(shapes, row)));
  const rows = [...(input.rows ?? ids.keys())].sort(
    (a, b) => compareIds(ids[a], ids[b]) || compareText(shapeXy(shapes, a).join(), shapeXy(shapes, b).join()),
  );
  const paths: Path[] = [];
  for (const row of rows) {
    for (let part = shapes.partStart[row]; part < shapes.partStart[row + 1]; part++) {
      if (shapes.partKind[part] !== PART.line) continue;
      const direction = input.oneway?.[row] ?? 0;
      const path: Path = { row, xy: [], nodes: [], oneway: direction !== 0, level: input.level?.[row] ?? 0 };
      for (let v = shapes.vertexStart[part]; v < shapes.vertexStart[part + 1]; v++) {
        const node = vertexIds?.[v] ?? NO_NODE;
        if (xy[2 * v] === path.xy.at(-2) && xy[2 * v + 1] === path.xy.at(-1) && node === path.nodes.at(-1)) continue;
        path.xy.push(xy[2 * v], xy[2 * v + 1]);
        path.nodes.push(node);
      }
      if (path.nodes.length > 1) paths.push(direction < 0 ? reversedPath(path) : path);
    }
  }
  return { layer: input.layer, plane, ids, paths, nodeIds: [], findings };
}

export function reversedPath(path: Path): Path {
  return { ...path, xy: reversedLine(path.xy), nodes: path.nodes.toReversed() };
}

export function endsOf({ nodes }: Path): [number, number] {
  return [nodes[0], nodes[nodes.length - 1]];
}

/** How many stretches leave each node. */
export function nodeDegrees(paths: readonly Path[], nodeCount: number): Uint32Array {
  const degree = new Uint32Array(nodeCount);
  for (const { nodes } of paths) {
    nodes.forEach((node, i) => node !== NO_NODE && (degree[node] += i === 0 || i === nodes.length - 1 ? 1 : 2));
  }
  return degree;
}

/** Cuts every path where another meets it. */
export function cutAtJunctions({ paths, nodeIds }: Drawing): Path[] {
  const degree = nodeDegrees(paths, nodeIds.length);
  return paths.flatMap((path) => {
    const stretches: Path[] = [];
    const last = path.nodes.length - 1;
    for (let start = 0, i = 1; i <= last; i++) {
      if (i < last && !(degree[path.nodes[i]] > 2)) continue;
      const isWhole = start === 0 && i === last;
      stretches.push(
        isWhole ? path : { ...path, xy: path.xy.slice(2 * start, 2 * i + 2), nodes: path.nodes.slice(start, i + 1) },
      );
      start = i;
    }
    return stretches;
  });
}

/** Records a repair at a point, or at the middle of the first path. */
export function markRepair(
  drawing: Drawing,
  action: string,
  paths: readonly Path[],
  { at, distanceM = NaN }: { at?: ArrayLike<number>; distanceM?: number } = {},
): void {
  const [middle] = at ? [] : stationsAlong(paths[0].xy, Infinity);
  const [lon, lat] = toDegrees(drawing.plane, at ?? [middle.x, middle.y]);
  const ids = [...new Set(paths.map(({ row }) => drawing.ids[row]))];
  noteMark(drawing.findings, { layer: drawing.layer, action, ids, distanceM, lon, lat });
}

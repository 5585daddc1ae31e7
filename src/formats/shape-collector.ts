import { GrowingColumn } from '../math/columns.js';
import { PART, type PartKind, type Shapes, ShapesBuilder } from '../geo/shapes.js';
import type { GeometryKind } from './layer.js';
import { LIMITS } from './limits.js';

interface Part {
  kind: PartKind;
  positions: number[][];
}

/** For each type of GeoJSON geometry: its kind, and whether it is a list of such. */
const TYPES = new Map<unknown, readonly [GeometryKind, boolean]>([
  ['Point', ['point', false]],
  ['MultiPoint', ['point', true]],
  ['LineString', ['line', false]],
  ['MultiLineString', ['line', true]],
  ['Polygon', ['polygon', false]],
  ['MultiPolygon', ['polygon', true]],
]);

/** What became of a row's geometry: kept, absent or without extent, not valid, or only of another kind. */
export type Outcome = 'kept' | 'empty' | 'invalid' | GeometryKind;

function isPositions(value: unknown): value is number[][] {
  return (
    Array.isArray(value) && value.every((at) => Array.isArray(at) && Number.isFinite(at[0]) && Number.isFinite(at[1]))
  );
}

const samePlace = (a: number[], b: number[]): boolean => a[0] === b[0] && a[1] === b[1];

/** Checks GeoJSON geometry, and collects the parts of the wanted kinds in columns. */
export class ShapeCollector {
  private readonly kinds: readonly GeometryKind[];
  private readonly builder = new ShapesBuilder();
  private readonly ids = new GrowingColumn(Float64Array);
  private parts: Part[] = [];
  private other?: GeometryKind;

  constructor(kinds: readonly GeometryKind[]) {
    this.kinds = kinds;
  }

  /** With `hasIds`, the third coordinate of each position is kept as the id of its node. */
  add(geometry: unknown, hasIds = false): Outcome {
    this.parts = [];
    this.other = undefined;
    if (!this.gather(geometry, 0)) return 'invalid';
    if (this.parts.length === 0) return this.other ?? 'empty';
    for (const { kind, positions } of this.parts) {
      for (const position of positions) {
        this.builder.vertex(position[0], position[1]);
        if (hasIds) this.ids.push(position[2]);
      }
      this.builder.endPart(kind);
    }
    this.builder.endShape();
    return 'kept';
  }

  finish(): { shapes: Shapes; vertexIds?: Float64Array } {
    return { shapes: this.builder.finish(), vertexIds: this.ids.length > 0 ? this.ids.finish() : undefined };
  }

  private gather(geometry: unknown, depth: number): boolean {
    if (geometry === null || geometry === undefined) return true;
    const { type, coordinates, geometries } = geometry as Record<string, unknown>;
    if (type === 'GeometryCollection') {
      return (
        depth < LIMITS.nesting && Array.isArray(geometries) && geometries.every((one) => this.gather(one, depth + 1))
      );
    }
    const [kind, isList] = TYPES.get(type) ?? [];
    if (!kind || !Array.isArray(coordinates)) return false;
    if (coordinates.length === 0) return true;
    if (!this.kinds.includes(kind)) {
      this.other = kind;
      return true;
    }
    return (isList ? coordinates : [coordinates]).every((one: unknown) => {
      if (kind === 'polygon') return this.gatherPolygon(one);
      const positions = kind === 'point' ? [one] : one;
      if (!isPositions(positions)) return false;
      const hasExtent =
        kind === 'point' ||
        positions.some((position) => !samePlace(position, positions[0]) || position[2] !== positions[0][2]);
      if (hasExtent) this.parts.push({ kind: PART[kind], positions });
      return true;
    });
  }

  private gatherPolygon(rings: unknown): boolean {
    if (!Array.isArray(rings) || !rings.every(isPositions)) return false;
    for (const [i, ring] of rings.entries()) {
      const positions = ring.length === 0 || samePlace(ring[0], ring[ring.length - 1]) ? ring : [...ring, ring[0]];
      if (positions.length >= 4) this.parts.push({ kind: i === 0 ? PART.ring : PART.hole, positions });
      else if (i === 0) break;
    }
    return true;
  }
}

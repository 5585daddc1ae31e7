import { PART, type Shapes } from './shapes.js';

/** The area and centroid of a row's polygons, in the units of their coordinates. */
export interface PolygonMeasure {
  area: number;
  x: number;
  y: number;
}

/** Holes are taken out and rings may wind either way. A shape with no area gets its first vertex as its centroid. */
export function measurePolygon({ xy, partStart, partKind, vertexStart }: Shapes, row: number): PolygonMeasure {
  // Sums are taken from the first vertex: products of whole longitudes would drown the area of a house.
  const originX = xy[2 * vertexStart[partStart[row]]];
  const originY = xy[2 * vertexStart[partStart[row]] + 1];
  let twiceArea = 0;
  let momentX = 0;
  let momentY = 0;
  for (let part = partStart[row]; part < partStart[row + 1]; part++) {
    if (partKind[part] < PART.ring) continue;
    let ringArea = 0;
    let ringX = 0;
    let ringY = 0;
    for (let i = 2 * vertexStart[part]; i < 2 * vertexStart[part + 1] - 2; i += 2) {
      const ax = xy[i] - originX;
      const ay = xy[i + 1] - originY;
      const bx = xy[i + 2] - originX;
      const by = xy[i + 3] - originY;
      const cross = ax * by - bx * ay;
      ringArea += cross;
      ringX += (ax + bx) * cross;
      ringY += (ay + by) * cross;
    }
    const sign = Math.sign(ringArea) * (partKind[part] === PART.hole ? -1 : 1);
    twiceArea += sign * ringArea;
    momentX += sign * ringX;
    momentY += sign * ringY;
  }
  if (!(twiceArea > 0)) return { area: 0, x: originX, y: originY };
  return { area: twiceArea / 2, x: originX + momentX / (3 * twiceArea), y: originY + momentY / (3 * twiceArea) };
}

/** Whether a row's polygons hold the point. A point on an edge that two polygons share is in exactly one of them. */
export function containsPoint(shapes: Shapes, row: number, x: number, y: number): boolean {
  let depth = 0;
  for (let part = shapes.partStart[row]; part < shapes.partStart[row + 1]; part++) {
    const kind = shapes.partKind[part];
    if (kind >= PART.ring && ringContains(shapes, part, x, y)) depth += kind === PART.hole ? -1 : 1;
  }
  return depth > 0;
}

export function ringContains({ xy, vertexStart }: Shapes, part: number, x: number, y: number): boolean {
  let inside = false;
  for (let i = 2 * vertexStart[part]; i < 2 * vertexStart[part + 1] - 2; i += 2)
    if (passesEast(xy, i, x, y)) inside = !inside;
  return inside;
}

/** Whether the edge that starts at `xy[i]` passes east of a point. */
export function passesEast(xy: Float64Array, i: number, x: number, y: number): boolean {
  if (xy[i + 1] > y === xy[i + 3] > y) return false;
  // Always from the lower end, so that both owners of an edge round its crossing alike.
  const low = xy[i + 1] < xy[i + 3] ? i : i + 2;
  const high = 2 * i + 2 - low;
  return x < xy[low] + ((y - xy[low + 1]) * (xy[high] - xy[low])) / (xy[high + 1] - xy[low + 1]);
}

/** Of a closed ring stored as x, y, x, y. Positive if it runs anticlockwise. */
export function signedArea(xy: ArrayLike<number>, start = 0, end = xy.length): number {
  const x = xy[start];
  const y = xy[start + 1];
  let twice = 0;
  for (let i = start + 2; i + 2 < end; i += 2)
    twice += (xy[i] - x) * (xy[i + 3] - y) - (xy[i + 2] - x) * (xy[i + 1] - y);
  return twice / 2;
}

import type { Geometry, Position } from 'geojson';
import { PART, type Shapes } from '../../geo/shapes.js';
import { twiceArea } from '../readers/rings.js';

/** Seven places of a degree are about a centimetre. */
const rounded = (degrees: number): number => Math.round(degrees * 1e7) / 1e7 + 0;

/** One row's shape as GeoJSON, with outer rings anticlockwise as RFC 7946 asks. */
export function geometryOf({ partStart, partKind, vertexStart, xy }: Shapes, row: number): Geometry | null {
  const parts: Position[][] = [];
  const polygons: Position[][][] = [];
  for (let part = partStart[row]; part < partStart[row + 1]; part++) {
    const positions: Position[] = [];
    for (let v = vertexStart[part]; v < vertexStart[part + 1]; v++)
      positions.push([rounded(xy[2 * v]), rounded(xy[2 * v + 1])]);
    const kind = partKind[part];
    if (kind >= PART.ring && twiceArea(positions) > 0 !== (kind === PART.ring)) positions.reverse();
    if (kind === PART.ring) polygons.push([positions]);
    else if (kind === PART.hole) polygons[polygons.length - 1].push(positions);
    else parts.push(positions);
  }
  if (polygons.length > 1) return { type: 'MultiPolygon', coordinates: polygons };
  if (polygons.length === 1) return { type: 'Polygon', coordinates: polygons[0] };
  if (parts.length === 0) return null;
  if (partKind[partStart[row]] === PART.point) {
    return parts.length > 1
      ? { type: 'MultiPoint', coordinates: parts.flat() }
      : { type: 'Point', coordinates: parts[0][0] };
  }
  return parts.length > 1
    ? { type: 'MultiLineString', coordinates: parts }
    : { type: 'LineString', coordinates: parts[0] };
}

import { toDegrees, toMetres } from '../../src/geo/plane.js';

/** Synthetic features are drawn in metres around this point. */
export const ORIGIN = { lon: 139.7, lat: 35.7 };

export const lonLat = ([x, y]) => [...toDegrees(ORIGIN, [x, y])];
export const metres = (position) => [...toMetres(ORIGIN, position)];

const feature = (type, coordinates, properties) => ({ type: 'Feature', properties, geometry: { type, coordinates } });

export const point = (at, properties = {}) => feature('Point', lonLat(at), properties);
export const line = (points, properties = {}) => feature('LineString', points.map(lonLat), properties);
export const lines = (parts, properties = {}) =>
  feature(
    'MultiLineString',
    parts.map((part) => part.map(lonLat)),
    properties,
  );
export const polygon = (points, properties = {}, holes = []) =>
  feature(
    'Polygon',
    [points, ...holes].map((ring) => [...ring, ring[0]].map(lonLat)),
    properties,
  );

export const corners = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];
export const box = (west, south, east, north, properties = {}) =>
  polygon(corners(west, south, east, north), properties);
export const collection = (features) => ({ type: 'FeatureCollection', features });

/** Points written as "0 0, 50 0". */
export const path = (text) => text.split(',').map((pair) => pair.trim().split(/\s+/).map(Number));

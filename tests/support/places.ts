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

/** A wooden house of about 9 m², centred on a longitude and latitude. */
export function houseAt(lon, lat, properties = {}) {
  const ring = [...corners(-1, -1, 1, 1), [-1, -1]].map(([x, y]) => [lon + x * 1.5e-5, lat + y * 1.5e-5]);
  return feature('Polygon', [ring], { structure: 'wood', year: 1975, storeys: 2, ...properties });
}

/** The same, at a place in metres. */
export const house = (at, properties = {}) => houseAt(...lonLat(at), properties);

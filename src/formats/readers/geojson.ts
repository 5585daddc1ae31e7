import type { Geometry } from 'geojson';
import { inputError } from '../../problems/input-error.js';
import { textChunks } from '../files/text.js';
import { JsonPieces } from './json-pieces.js';
import type { FileFacts, Reader } from './reader.js';

interface Found {
  type?: unknown;
  id?: unknown;
  properties?: unknown;
  geometry?: Geometry | null;
  coordinates?: unknown;
  features?: unknown;
  attributes?: unknown;
  crs?: string | { properties?: { name?: unknown; code?: unknown } | null } | null;
}

/** The column that holds a feature's own `id` member. */
const FEATURE_ID = 'feature id';

function isObject(value: unknown): value is Found & Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A FeatureCollection, a list of features, or one feature a line. */
export const geojson: Reader = {
  noun: 'feature',
  async read(file, request, emit) {
    const facts: FileFacts = {};
    let count = 0;
    const feature = (value: unknown): void => {
      const at = ++count;
      if (isObject(value) && value.coordinates) return emit({ at, properties: {}, geometry: value as Geometry });
      if (!isObject(value) || value.attributes || !('geometry' in value || 'properties' in value)) {
        const kind =
          isObject(value) && value.attributes ? 'Esri JSON' : isObject(value) && value.arcs ? 'TopoJSON' : '';
        const cause = kind ? `This is ${kind}, not GeoJSON.` : 'This is not a GeoJSON feature.';
        throw inputError(`${file.name}, feature ${at}`, cause, 'Export the layer as GeoJSON.');
      }
      const properties = isObject(value.properties) ? value.properties : {};
      if (value.id !== undefined) properties[FEATURE_ID] = value.id;
      emit({ at, properties, geometry: value.geometry });
    };
    const document = (value: unknown): void => {
      if (!isObject(value)) return;
      const { name, code } =
        typeof value.crs === 'string' ? { name: value.crs, code: 0 } : (value.crs?.properties ?? {});
      if (typeof name === 'string') facts.crs = name;
      else if (typeof code === 'number') facts.crs = `EPSG:${code}`;
      if (!Array.isArray(value.features)) feature(value);
      else value.features.forEach(feature);
    };
    const pieces = new JsonPieces(file, { feature, document });
    for await (const text of textChunks(file, request)) pieces.write(text);
    pieces.end();
    return facts;
  },
};

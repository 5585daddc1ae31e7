import { shapeXy } from '../geo/shapes.js';
import { measurePolygon } from '../geo/polygons.js';
import { compareIds } from '../math/columns.js';
import { type Findings, noFindings } from '../problems/findings.js';
import type { Attributes, Layer, LayerSchema, LayerSource } from './layer.js';
import { readLayer } from './read-layer.js';
import { surveyFile } from './survey.js';
import { attributeMatcher } from './values/column-names.js';
import { NAME, words } from './vocabulary.js';

/** Something at a node of a network, or near one. Unknown is NaN or null. */
export interface Place {
  id: string;
  name: string | null;
  node: string | null;
  lon: number;
  lat: number;
  weight: number;
  /** For messages. */
  place: string;
}

export interface Places {
  source?: LayerSource;
  count: number;
  /** In order of id. */
  all: Place[];
}

/** In the study itself: the id of a node, or a point. */
export type StatedPlace =
  | string
  | number
  | { id?: string | number; name?: string; node?: string | number; lon?: number; lat?: number; weight?: number };

const NODE_KEY = { type: 'text', names: words('node_id junction ノード 節点') } as const;

export const PLACE_ATTRIBUTES = {
  id: { type: 'text', names: ['no', 'feature id'], unique: true },
  name: NAME,
  node: NODE_KEY,
  weight: { type: 'number', names: words('重み people beds'), min: 0, max: 1e9 },
} as const;

/** Reads a plain table if every row fills the key, and otherwise a layer of points or areas. */
export async function readKeyedOrPlaced<A extends Attributes>(
  source: LayerSource,
  attributes: A,
  key: keyof A,
  findings: Findings,
): Promise<Layer<A>> {
  const table = await readLayer(source, { theme: 'places', geometry: [], attributes }, noFindings());
  const isKeyed = (table.values[key] as unknown[]).every((value) => value !== null);
  return readLayer(source, { theme: 'places', geometry: isKeyed ? [] : ['point', 'polygon'], attributes }, findings);
}

/** Reads a layer with its shapes if it has any, and otherwise as a plain table. */
export async function readPlacedIfDrawn<A extends Attributes>(
  source: LayerSource,
  schema: LayerSchema<A>,
  findings: Findings,
): Promise<Layer<A>> {
  const matchers = Object.entries(schema.attributes).map(([name, attribute]) =>
    attributeMatcher(source, name, attribute),
  );
  const { geometry } = await surveyFile(source, schema.theme, (column) => matchers.some((match) => match(column)));
  return readLayer(source, geometry ? schema : { ...schema, geometry: [] }, findings);
}

/** A row's point, or the middle of its area. NaN in a plain table. */
export function positionOf({ shapes }: Pick<Layer<Attributes>, 'shapes'>, row: number): { lon: number; lat: number } {
  if (row >= shapes.count || shapeXy(shapes, row).length === 0) return { lon: NaN, lat: NaN };
  const { x, y } = measurePolygon(shapes, row);
  return { lon: x, lat: y };
}

export async function readPlaces(
  stated: LayerSource | readonly StatedPlace[],
  key: string,
  findings: Findings,
): Promise<Places> {
  const sorted = (all: Place[]): Place[] =>
    all.sort((a, b) => compareIds(a.id, b.id) || a.lon - b.lon || a.lat - b.lat);
  if (!('file' in stated)) {
    const all = stated.map((entry, i) => {
      const own: Exclude<StatedPlace, string | number> = typeof entry === 'object' ? entry : { node: entry };
      const { id, name = null, node, lon = NaN, lat = NaN, weight = NaN } = own;
      return {
        id: String(id ?? name ?? node ?? i + 1),
        name,
        node: node?.toString() ?? null,
        lon,
        lat,
        weight,
        place: `${key}[${i}]`,
      };
    });
    return { count: all.length, all: sorted(all) };
  }
  const layer = await readKeyedOrPlaced(stated, PLACE_ATTRIBUTES, 'node', findings);
  const { id, name, node, weight } = layer.values;
  const all = id.map((own, row) => {
    const { lon, lat } = positionOf(layer, row);
    return {
      id: own ?? name[row] ?? node[row] ?? `${lon.toFixed(5)} ${lat.toFixed(5)}`,
      name: name[row],
      node: node[row],
      lon,
      lat,
      weight: weight[row],
      place: layer.placeOf(row),
    };
  });
  return { source: stated, count: layer.count, all: sorted(all) };
}

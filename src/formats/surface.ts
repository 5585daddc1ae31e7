import type { Points } from '../geo/bounds.js';
import { polygonSearch } from '../geo/polygon-search.js';
import type { Findings } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { quote } from '../problems/wording.js';
import {
  type Attribute,
  type Attributes,
  type Layer,
  type LayerSource,
  type NumberAttribute,
  settingOf,
} from './layer.js';
import { isRaster, readRaster } from './raster.js';
import { readLayer } from './read-layer.js';
import { statedField } from './values/column-names.js';
import { conversion, unitNamed, unitsLike } from './values/units.js';

/** A number at each place. */
export interface Surface {
  source: LayerSource;
  /** Of cells or polygons. */
  count: number;
  /** NaN where it has none. */
  valuesAt(points: Points): Float64Array;
}

/** Reads polygons or a mesh table with one attribute that it must have a column for. Defaults are left to the caller. */
export async function readAreas<A extends Attribute>(
  source: LayerSource,
  name: string,
  attribute: A,
  findings: Findings,
): Promise<Layer<Record<string, A>>> {
  const fields = source.unit
    ? { ...source.fields, [name]: { ...statedField(source, name), unit: source.unit } }
    : source.fields;
  const schema = { theme: 'any', geometry: ['polygon'], attributes: { [name]: attribute } } as const;
  const layer = await readLayer({ ...source, fields, defaults: undefined }, schema, findings);
  if (layer.columns[name].length > 0) return layer;
  throw inputError(
    source.file,
    `There is no column ${quote(name)}.`,
    `Name the column that holds it in ${settingOf(source, `fields.${name}`)}.`,
  );
}

/** Where polygons overlap, the value that `prefer` picks counts, whatever their order. */
export function surfaceOf(
  { source, shapes, count }: Layer<Attributes>,
  values: Float64Array,
  prefer: (a: number, b: number) => number,
): Surface {
  const search = polygonSearch(shapes);
  const valueAt = (x: number, y: number): number =>
    search(x, y).reduce(
      (found, row) =>
        Number.isNaN(values[row]) ? found : Number.isNaN(found) ? values[row] : prefer(found, values[row]),
      NaN,
    );
  return { source, count, valuesAt: ({ lon, lat }) => lon.map((x, i) => valueAt(x, lat[i])) };
}

/** Reads a GeoTIFF, polygons or a mesh table. In a raster, a value out of range counts as none. */
export async function readSurface(
  source: LayerSource,
  name: string,
  attribute: NumberAttribute,
  findings: Findings,
  prefer: (a: number, b: number) => number = Math.max,
): Promise<Surface> {
  if (!isRaster(source)) {
    const layer = await readAreas(source, name, attribute, findings);
    return surfaceOf(layer, layer.values[name], prefer);
  }
  const { unit: wanted = 'count', min = -Infinity, max = Infinity } = attribute;
  const stated = source.unit ?? statedField(source, name).unit ?? wanted;
  const factor = conversion(unitNamed(stated) ?? 'deg', wanted);
  if (Number.isNaN(factor)) {
    throw inputError(
      settingOf(source, 'unit'),
      `${quote(stated)} is not a unit of ${name}.`,
      `Use one of: ${unitsLike(wanted).join(', ')}.`,
    );
  }
  const raster = await readRaster(source);
  const checked = (value: number): number => (value * factor >= min && value * factor <= max ? value * factor : NaN);
  return { source, count: raster.width * raster.height, valuesAt: (points) => raster.valuesAt(points).map(checked) };
}

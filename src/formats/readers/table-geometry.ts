import type { Geometry } from 'geojson';
import { meshBounds } from '../../geo/mesh-code.js';
import { quote } from '../../problems/wording.js';
import type { LayerSource } from '../layer.js';
import { columnMatcher, statedField } from '../values/column-names.js';
import { Fault, readNumber } from '../values/read-value.js';
import { cellText, isPlaceholder, narrow, plainName } from '../values/spelling.js';
import type { DecimalMark } from '../values/numbers.js';
import { parseWkt } from './wkt.js';

/** The columns that can place a row. A study names others under `fields` with these keys. */
export const POSITION_COLUMNS = {
  wkt: ['wkt', 'geometry', 'geom', 'the_geom', 'wkt_geom', 'shape'],
  lon: ['lon', 'longitude', 'lng', 'long', '経度', '東経', 'easting', 'x_coord', 'point_x'],
  lat: ['lat', 'latitude', '緯度', '北緯', 'northing', 'y_coord', 'point_y'],
  x: ['x', 'x座標', '座標x'],
  y: ['y', 'y座標', '座標y'],
  mesh: ['mesh', 'mesh_code', 'メッシュコード', 'メッシュ', 'メッシュ番号', '地域メッシュコード', 'key_code', 'code'],
};
type Role = keyof typeof POSITION_COLUMNS;

export interface TableGeometry {
  /** Throws nothing: a cell that cannot be used gives its column and the fault. */
  of(cells: readonly unknown[]): Geometry | null | { column: string; fault: Fault };
  namedXy?: boolean;
  crs?: string;
}

/** For each role, how well a column's name fits it: lower is better, and undefined is not at all. */
export function positionRanks(source: LayerSource): Record<Role, (column: string) => number | undefined> {
  const roles = Object.entries(POSITION_COLUMNS).map(([role, usual]) => {
    const { from } = statedField(source, role);
    const matchers = (['deg', 'm'] as const).map((unit) => columnMatcher(from === undefined ? usual : [from], unit));
    return [role, (column: string) => (matchers[0](column) ?? matchers[1](column))?.rank];
  });
  return Object.fromEntries(roles) as ReturnType<typeof positionRanks>;
}

/** How to get each row's geometry from a table with this header and these first rows, if it has any. */
export function tableGeometry(
  source: LayerSource,
  header: readonly string[],
  firstRows: readonly (readonly unknown[])[],
  mark: DecimalMark,
): TableGeometry | undefined {
  const ranks = positionRanks(source);
  const find = (role: Role): number => {
    const fits = header.map((column) => ranks[role](column) ?? Infinity);
    const best = fits.reduce((a, b) => Math.min(a, b), Infinity);
    return best < Infinity ? fits.indexOf(best) : -1;
  };
  const holds = (role: Role, pattern: RegExp): boolean =>
    find(role) >= 0 &&
    (source.fields?.[role] !== undefined || firstRows.some((row) => pattern.test(narrow(cellText(row[find(role)])))));
  const fromText = (role: Role, parse: (text: string) => Geometry | null | undefined, what: string): TableGeometry => {
    const column = find(role);
    return {
      of(cells) {
        const text = cellText(cells[column]);
        const geometry = isPlaceholder(text.slice(0, 9).toLowerCase()) ? null : parse(text);
        if (geometry !== undefined) return geometry;
        // Excel cuts every cell at this length.
        const cause =
          text.length === 32_767 ? 'The text was cut off by a spreadsheet.' : `${quote(text)} is not ${what}.`;
        return { column: header[column], fault: new Fault(cause) };
      },
    };
  };
  const fromPair = (columns: number[]): TableGeometry => ({
    of(cells) {
      const coordinates: number[] = [];
      for (const column of columns) {
        const value = readNumber(cells[column], { type: 'number', unit: 'deg' }, { mark });
        if (value instanceof Fault) return { column: header[column], fault: value };
        if (value !== null) coordinates.push(value);
      }
      // A geocoder writes 0, 0 for an address that it did not find.
      return coordinates.length < 2 || coordinates.every((value) => value === 0)
        ? null
        : { type: 'Point', coordinates };
    },
  });

  if (holds('wkt', /^(srid=\d+;)?\s*(multi)?(point|linestring|polygon)/) && !source.fields?.lon) {
    const srid = /^SRID=(\d+);/i.exec(cellText(firstRows[0]?.[find('wkt')]))?.[1];
    return { ...fromText('wkt', parseWkt, 'valid WKT'), crs: srid && `EPSG:${srid}` };
  }
  if (find('lon') >= 0 && find('lat') >= 0) return fromPair([find('lon'), find('lat')]);
  if (find('x') >= 0 && find('y') >= 0) return { ...fromPair([find('x'), find('y')]), namedXy: true };
  // Other things than mesh cells have a `code`, so there the digits must be those of a cell in Japan.
  const isVague = /^(key)?code$/.test(plainName(header[find('mesh')] ?? ''));
  if (!holds('mesh', isVague ? /^[3-6]\d[2-5]\d[0-7]{2}\d\d[1-4]{0,3}$/ : /^\d{4}/)) return undefined;
  return { ...fromText('mesh', meshCell, 'a JIS mesh code'), crs: 'EPSG:6668' };
}

function meshCell(text: string): Geometry | undefined {
  const cell = meshBounds(narrow(text).replace(/-|\.0+$/g, ''));
  if (!cell) return undefined;
  const { west, south, east, north } = cell;
  const corners = [west, east, east, west, west].map((lon, i) => [lon, i === 2 || i === 3 ? north : south]);
  return { type: 'Polygon', coordinates: [corners] };
}

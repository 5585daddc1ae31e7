// Follows the OGC GeoPackage Encoding Standard 1.2.
import { setImmediate } from 'node:timers/promises';
import type { Geometry, Position } from 'geojson';
import type { Database } from 'node-sqlite3-wasm';
import { boundsOf } from '../../geo/bounds.js';
import { PART, type Shapes } from '../../geo/shapes.js';
import { sqlName } from '../sql.js';
import { cellOf, type Table } from '../table.js';
import { geometryOf } from './geometry.js';

const WGS84 = 4326;
const WGS84_WKT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
  'UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';
const SQL_TYPES = { text: 'TEXT', boolean: 'BOOLEAN', number: 'REAL' };
const WKB_TYPES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon'];
/** A fixed time, so that the same results give the same bytes. */
const NO_TIME = '1970-01-01T00:00:00.000Z';
const ROWS_PER_BREATH = 20_000;

const SKELETON = `
  pragma application_id = ${0x47504b47}; pragma user_version = 10200; pragma journal_mode = off; pragma synchronous = off;
  begin;
  create table gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
    organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  create table gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
  create table gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
    PRIMARY KEY (table_name, column_name));
  insert into gpkg_spatial_ref_sys values ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', null),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', null), ('WGS 84', ${WGS84}, 'EPSG', ${WGS84}, '${WGS84_WKT}', null);`;

/** Writes a new file with one layer for each table. */
export async function writeGeoPackage(path: string, tables: readonly Table[], signal?: AbortSignal): Promise<void> {
  const sqlite = (await import('node-sqlite3-wasm')).default;
  const database = new sqlite.Database(path);
  try {
    database.exec(SKELETON);
    for (const table of tables) await writeTable(database, table, signal);
    database.exec('commit');
  } finally {
    database.close();
  }
}

async function writeTable(database: Database, table: Table, signal?: AbortSignal): Promise<void> {
  const { name, columns, shapes, rowCount } = table;
  const type = shapes && layerType(shapes);
  const declared = [
    ...(type ? [`geom ${type.toUpperCase()}`] : []),
    ...columns.map((one) => `${sqlName(one.name)} ${SQL_TYPES[one.type]}`),
  ];
  database.exec(
    `create table ${sqlName(name)} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, ${declared.join(', ')})`,
  );
  const { west, south, east, north } = boundsOf(shapes?.xy ?? []);
  const box = [west, south, east, north].map((edge, i) =>
    Number.isFinite(edge) ? Math[i < 2 ? 'floor' : 'ceil'](edge * 1e7) / 1e7 : null,
  );
  const contents = [name, type ? 'features' : 'attributes', name, NO_TIME, ...box, type ? WGS84 : null];
  database.run("insert into gpkg_contents values (?, ?, ?, '', ?, ?, ?, ?, ?, ?)", contents);
  if (type)
    database.run("insert into gpkg_geometry_columns values (?, 'geom', ?, ?, 0, 0)", [name, type.toUpperCase(), WGS84]);

  const insert = database.prepare(`insert into ${sqlName(name)} values (null${', ?'.repeat(declared.length)})`);
  try {
    for (let row = 0; row < rowCount; row++) {
      const cells = columns.map((column) => cellOf(column, row));
      insert.run(shapes && type ? [blobOf(geometryOf(shapes, row), type), ...cells] : cells);
      if ((row + 1) % ROWS_PER_BREATH > 0) continue;
      await setImmediate();
      signal?.throwIfAborted();
    }
  } finally {
    insert.finalize();
  }
}

/** One type that fits every row, so that a GIS shows the table as one layer. */
function layerType({ count, partStart, partKind }: Shapes): string {
  const kinds = new Set(partKind);
  kinds.delete(PART.hole);
  if (kinds.size > 1) return 'Geometry';
  let isMulti = false;
  for (let row = 0; row < count && !isMulti; row++) {
    for (let part = partStart[row] + 1; part < partStart[row + 1]; part++) isMulti ||= partKind[part] !== PART.hole;
  }
  return WKB_TYPES[([...kinds][0] ?? PART.point) + (isMulti ? 3 : 0)];
}

let scratch = Buffer.alloc(1 << 16);

/** GeoPackage's header without an envelope, then well-known binary. Valid until the next call. */
function blobOf(geometry: Geometry | null, layer: string): Uint8Array | null {
  if (!geometry || geometry.type === 'GeometryCollection') return null;
  let at = 0;
  const whole = (value: number): void => {
    if (at + 64 + 16 * value > scratch.length) scratch = Buffer.concat([scratch], 2 * (at + 64 + 16 * value));
    at = scratch.writeUInt32LE(value, at);
  };
  const nested = (value: unknown[], depth: number): void => {
    if (depth === 0)
      at = scratch.writeDoubleLE((value as Position)[1], scratch.writeDoubleLE((value as Position)[0], at));
    else {
      whole(value.length);
      for (const item of value) nested(item as unknown[], depth - 1);
    }
  };
  const write = (code: number, coordinates: unknown[]): void => {
    scratch[at++] = 1;
    whole(code);
    if (code <= 3) return nested(coordinates, code - 1);
    whole(coordinates.length);
    for (const one of coordinates) write(code - 3, one as unknown[]);
  };
  at = scratch.write('GP\0\x01', 'latin1');
  at = scratch.writeUInt32LE(WGS84, at);
  const isWrapped = layer === `Multi${geometry.type}`;
  write(
    WKB_TYPES.indexOf(isWrapped ? layer : geometry.type) + 1,
    isWrapped ? [geometry.coordinates] : geometry.coordinates,
  );
  return scratch.subarray(0, at);
}

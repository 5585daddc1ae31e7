import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Geometry } from 'geojson';
import sqlite, { type Database } from 'node-sqlite3-wasm';
import { inputError } from '../../problems/input-error.js';
import { printable } from '../../problems/wording.js';
import { cutOff, damaged, headOf, type InputFile } from '../files/input-file.js';
import { sqlName } from '../sql.js';
import { chooseLayer } from './choose-layer.js';
import { type FileFacts, noProperties, type Reader, type ReadRequest, type Row } from './reader.js';
import { parseWkb } from './wkb.js';

const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const IS_EMPTY = 0x10;
const TYPES_OF_THEME = { buildings: /POLYGON|SURFACE/, streets: /LINE|CURVE/, places: /POINT/, any: /./ };

export const geopackage: Reader = {
  noun: 'feature',
  async read(file, request, emit) {
    const head = await headOf(file, 100);
    if (!head.toString('latin1').startsWith('SQLite format 3')) throw damaged(file, 'it is not a GeoPackage');
    if (head.length < 100 || file.size < head.readUInt16BE(16) * head.readUInt32BE(28)) throw cutOff(file);
    // SQLite leaves lock files beside what it opens, even to read.
    const folder = await mkdtemp(join(tmpdir(), 'tsunagi-'));
    let database: Database | undefined;
    try {
      await pipeline(file.chunks(), createWriteStream(join(folder, 'copy')));
      // Edits that a GIS has not yet folded into the file are in this log.
      const log = await file.sibling('.gpkg-wal');
      if (log) await pipeline(log.chunks(), createWriteStream(join(folder, 'copy-wal')));
      database = new sqlite.Database(join(folder, 'copy'));
      database.exec('pragma locking_mode = exclusive; pragma trusted_schema = off');
      return readTable(database, file, request, emit);
    } catch (error) {
      throw error instanceof sqlite.SQLite3Error ? damaged(file, printable(error.message)) : error;
    } finally {
      database?.close();
      await rm(folder, { recursive: true, force: true });
    }
  },
};

function readTable(database: Database, file: InputFile, request: ReadRequest, emit: (row: Row) => void): FileFacts {
  // A view could run without end, so only real tables are read.
  const real = new Set(database.all("select name from sqlite_master where type = 'table'").map(({ name }) => name));
  const rowsOf = (table: string): Record<string, string>[] =>
    (real.has(table) ? database.all(`select * from ${table}`) : []) as Record<string, string>[];
  const layers = rowsOf('gpkg_contents')
    .filter((row) => real.has(row.table_name) && /^(features|attributes)$/.test(row.data_type))
    .map((row) => row.table_name);
  const shapeColumns = new Map(rowsOf('gpkg_geometry_columns').map((row) => [row.table_name, row]));
  const fits = (name: string): boolean =>
    TYPES_OF_THEME[request.theme].test(shapeColumns.get(name)?.geometry_type_name ?? '');
  const table = chooseLayer(file.name, request.source, layers, request.needsGeometry ? layers.filter(fits) : layers);
  const shape = shapeColumns.get(table);
  const columns = database.all(`pragma table_info(${sqlName(table)})`) as { name: string; pk: number }[];
  const key = columns.find(({ pk }) => pk === 1)?.name;
  const names = columns.map(({ name }) => name).filter((name) => name !== shape?.column_name);
  const wanted = names.filter((name) => request.wants(name));
  const selected = [key, shape?.column_name, ...wanted].map((name, i) => `${name ? sqlName(name) : 'null'} as c${i}`);

  const statement = database.prepare(`select ${selected.join(', ')} from ${sqlName(table)}`);
  try {
    let count = 0;
    for (const row of statement.iterate()) {
      const at = typeof row.c0 === 'number' ? row.c0 : count + 1;
      const properties = noProperties();
      if (count++ === 0) for (const name of names) properties[name] = null;
      wanted.forEach((name, i) => (properties[name] = row[`c${i + 2}`]));
      emit({ at, properties, geometry: geometryOf(row.c1, `${file.name}, feature ${at}`) });
    }
  } finally {
    statement.finalize();
  }
  const system = rowsOf('gpkg_spatial_ref_sys').find((row) => row.srs_id === shape?.srs_id);
  if (!system || Number(system.srs_id) <= 0 || /^undefined|^(LOCAL_CS|ENGCRS)/i.test(system.definition)) return {};
  return { crs: /^epsg$/i.test(system.organization) ? `EPSG:${system.organization_coordsys_id}` : system.definition };
}

function geometryOf(blob: unknown, place: string): Geometry | null {
  if (!(blob instanceof Uint8Array) || blob[3] & IS_EMPTY) return null;
  try {
    return parseWkb(blob.subarray(8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7]));
  } catch (error) {
    const why = /^it/.test((error as Error).message) ? (error as Error).message : 'it is cut off';
    throw inputError(place, `The geometry cannot be read: ${why}.`, 'Export the layer again, with straight segments.');
  }
}

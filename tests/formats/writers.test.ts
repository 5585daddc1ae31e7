import { join } from 'node:path';
import fc from 'fast-check';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from 'vitest';
import { readLayer } from '../../src/formats/read-layer.js';
import { ShapeCollector } from '../../src/formats/shape-collector.js';
import { cellOf, numberColumn, textColumn } from '../../src/formats/table.js';
import { csvChunks } from '../../src/formats/writers/csv.js';
import { geojsonChunks } from '../../src/formats/writers/geojson.js';
import { geometryOf } from '../../src/formats/writers/geometry.js';
import { writeGeoPackage } from '../../src/formats/writers/geopackage.js';
import { noFindings } from '../../src/problems/findings.js';
import { scratchFolder } from '../support/scratch.js';

const textOf = (chunks) => Buffer.concat([...chunks]).toString();

test('numbers and text read back as the values of the table', () => {
  const numbers = fc.oneof(
    fc.double(),
    fc.double({ min: -1e6, max: 1e6 }),
    fc.integer().map((own) => own / 1000),
  );
  fc.assert(
    fc.property(
      numbers.filter((own) => !(Math.abs(own) > 1e280)),
      fc.option(fc.nat(10), { nil: undefined }),
      fc.string({ unit: 'grapheme' }),
      fc.string(),
      (value, places, wide, plain) => {
        const table = {
          name: 't',
          rowCount: 1,
          columns: [numberColumn('x', [value], places), textColumn('a', [wide]), textColumn('b', [plain])],
        };
        const x = cellOf(table.columns[0], 0);
        expect(JSON.parse(textOf(geojsonChunks(table))).features[0].properties).toEqual({ x, a: wide, b: plain });
        expect(parseFloat(textOf(csvChunks(table)).split('\n')[1])).toBe(x ?? NaN);
      },
    ),
    { numRuns: 2000 },
  );
  expect(
    textOf(
      csvChunks({ rowCount: 5, columns: [numberColumn('x', [1234567.8, -0.000012345678, 0.1, -1e-20, 99.99999])] }),
    ),
  ).toBe('x\n1234568\n-0.0000123457\n0.1\n0\n100\n');
});

const ring = (x, size) => [
  [x, 0],
  [x + size, 0],
  [x + size, size],
  [x, 0],
];
const hole = [
  [1.5, 0.1],
  [1.8, 0.5],
  [1.8, 0.1],
  [1.5, 0.1],
];

test.each([
  [
    [
      { type: 'Polygon', coordinates: [ring(1, 1), hole] },
      { type: 'MultiPolygon', coordinates: [[ring(1, 1), hole], [ring(3, 1)]] },
    ],
  ],
  [
    [
      { type: 'LineString', coordinates: ring(1, 1) },
      { type: 'MultiLineString', coordinates: [ring(1, 1), ring(3, 1)] },
    ],
  ],
  [
    [
      { type: 'Point', coordinates: [-1.25, 2] },
      { type: 'MultiPoint', coordinates: ring(1, 1) },
      { type: 'Polygon', coordinates: [ring(1, 1)] },
    ],
  ],
])('shapes read back from GeoJSON and the GeoPackage: %#', async (geometries) => {
  const [kinds, folder] = [['point', 'line', 'polygon'], scratchFolder()];
  const collector = new ShapeCollector(kinds);
  // Rings that come in clockwise go out anticlockwise.
  for (const own of geometries)
    collector.add(
      own.type === 'Polygon' ? { ...own, coordinates: own.coordinates.map((one) => one.toReversed()) } : own,
    );
  const table = { name: 't', rowCount: geometries.length, columns: [], shapes: collector.finish().shapes };
  expect(JSON.parse(textOf(geojsonChunks(table))).features.map(({ geometry }) => geometry)).toEqual(geometries);
  await writeGeoPackage(join(folder, 't.gpkg'), [table]);
  const { shapes } = await readLayer(
    { file: 't.gpkg', folder },
    { theme: 'any', geometry: kinds, attributes: {} },
    noFindings(),
  );
  expect(geometries.map((_, row) => geometryOf(shapes, row))).toEqual(geometries);
});

test('SQLite finds a GeoPackage sound, with no rows, rows of many pages, many columns, and three levels of tree', async () => {
  const path = join(scratchFolder(), 't.gpkg');
  const lengths = [0, 1, 57, 58, ...Array.from({ length: 30 }, (_, i) => 16_330 + i), 18_400, 32_720, 32_740, 100_000];
  const texts = {
    empty: [],
    long: lengths.map(
      (length) =>
        'aé'.repeat(length).slice(0, length >> 1) +
        'x'.repeat(length - Buffer.byteLength('aé'.repeat(length).slice(0, length >> 1))),
    ),
    deep: Array.from({ length: 6000 }, (_, row) => String(row).padEnd(5000)),
  };
  const wide = {
    name: 'wide',
    rowCount: 2,
    columns: Array.from({ length: 200 }, (_, i) => numberColumn(`c${i}`, [i / 2, NaN])),
  };
  await writeGeoPackage(path, [
    ...Object.entries(texts).map(([name, values]) => ({
      name,
      rowCount: values.length,
      columns: [textColumn('text', values)],
    })),
    wide,
  ]);
  const database = new sqlite.Database(path);
  expect(database.all('pragma integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  for (const [name, values] of Object.entries(texts))
    expect(database.all(`select text from ${name}`).map(({ text }) => text)).toEqual(values);
  expect(database.get('select text from deep where fid = 4500').text.trim()).toBe('4499');
  expect(database.all('select c0, c2, c199 from wide')).toEqual([
    { c0: 0, c2: 1, c199: 99.5 },
    { c0: null, c2: null, c199: null },
  ]);
  expect(database.run("insert into deep (text) values ('more')").lastInsertRowid).toBe(6001);
  database.close();
});

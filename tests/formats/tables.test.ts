import { describe, expect, test } from 'vitest';
import { BUILDING_SCHEMA } from '../../src/buildings/building-schema.js';
import { ROAD_ATTRIBUTES } from '../../src/formats/road-schema.js';
import { directionsOf } from '../../src/formats/vocabulary.js';
import { closeToAll, readFiles, shiftJis } from '../support/layers.js';
import { box, collection } from '../support/places.js';
import { workbook } from '../support/xlsx.js';

const { id, name, width_m, oneway } = ROAD_ATTRIBUTES;
const { year, structure, storeys, people } = BUILDING_SCHEMA.attributes;
const schema = { geometry: ['point'], attributes: { id, name, width_m } };
const CLEAN = 'id,name,width_m,lon,lat\n007,東町,4.5,139.7,35.6\n008,桃山,12,139.8,35.7\n';
const EXPECTED = {
  values: { id: ['007', '008'], name: ['東町', '桃山'], width_m: [4.5, 12] },
  xy: [139.7, 35.6, 139.8, 35.7],
};
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a table gives the same result as the clean one', () => {
  test.each([
    ['with a byte-order mark', `\ufeff${CLEAN}`],
    ['in UTF-16 with tabs', utf16(`\ufeff${CLEAN.replaceAll(',', '\t')}`)],
    ['in big-endian UTF-16 with no mark', utf16(CLEAN).swap16()],
    ['in Shift_JIS with Windows line ends', shiftJis(CLEAN.replaceAll('\n', '\r\n'))],
    ['with old Mac line ends', CLEAN.replaceAll('\n', '\r')],
    ['with semicolons and decimal commas', `sep=;\n${CLEAN.replaceAll(',', ';').replaceAll('.', ',')}`],
    [
      'with titles, empty rows and a total',
      `道路台帳,,,,\n令和6年, 4月\n\n${CLEAN.replace('\n008', '\n,,,,\n008')}合計,,16.5,,\n※ 参考値\n`,
    ],
    [
      'with capitals and spaces',
      CLEAN.replace('id,name,width_m,lon,lat', 'ID, Name, "Width (m)", LONGITUDE, Latitude'),
    ],
    [
      'in Japanese, with wide digits and units',
      'ＩＤ,名称,幅員（ｍ）,緯度,経度\n007,東町,４．５ｍ,３５．６,139.7\n="008",桃山,W=12.0m,35°42′00″,139.8',
    ],
    ['with latitude and longitude swapped', CLEAN.replace('lon,lat', 'lat,lon')],
    ['with WKT', 'id,name,width_mm,geom\n007,東町,4500,POINT (139.7 35.6)\n008,桃山,"12,000",point z(139.8 35.7 3)\n'],
  ])('%s', async (_, content) => {
    expect(await readFiles({ 'a.csv': content }, schema)).toMatchObject({
      ...EXPECTED,
      xy: closeToAll(EXPECTED.xy, 9),
    });
  });

  test('as a workbook with a cover sheet and a title row', async () => {
    const rows = [
      ['道路台帳'],
      [],
      ['ID', '名称', '幅員', '経度', '緯度'],
      ['007', '東町', 4.5, 139.7, 35.6],
      ['008', '桃山', '12m', 139.8, 35.7],
    ];
    const layer = await readFiles({ 'a.xlsx': workbook({ 表紙: [['Read me']], data: rows }) }, schema);
    expect(layer).toMatchObject(EXPECTED);
    expect(layer.placeOf(1)).toBe('a.xlsx, row 5');
    await expect(readFiles({ 'a.xlsx': workbook({ north: rows, south: rows }) }, schema)).rejects.toThrow(
      'several layers: "north", "south". Choose one with layer.layer',
    );
  });
});

test.each(['Mäkelänkatu', 'Rue de l’Église', 'Größe 5°', 'Å'])(
  '%s is read from Windows-1252, with a warning',
  async (text) => {
    const bytes = Buffer.from(`id,name\n1,${text.replace('’', '\x92')}\n`, 'latin1');
    const { values, findings } = await readFiles({ 'a.csv': bytes }, { attributes: { name } });
    expect([values.name, findings.warnings.length]).toEqual([[text], 1]);
  },
);

test.each(['東', 'S造', '①髙橋', '第1小学校'])('%s alone is read from Shift_JIS', async (text) => {
  expect(
    (await readFiles({ 'a.csv': shiftJis(`id,name\n1,${text}\n`) }, { attributes: { name } })).values.name,
  ).toEqual([text]);
});

const cells = async (attribute, written, source = {}, separator = '\t') =>
  (
    await readFiles(
      {
        'a.csv': `n${separator}x\n${written.map((cell, i) => `${i}${separator}"${cell.replaceAll('"', '""')}"\n`).join('')}`,
      },
      { attributes: { x: attribute } },
      source,
    )
  ).values.x;

test.each([
  [width_m, [`16'3"`, '16 ft', '450cm', '0', '不明', '-9999'], [4.953, 4.8768, 4.5, null, null, null]],
  [{ type: 'number', unit: 'mm' }, ['φ150', 'Φ１５０mm', '6"', 'DN200'], [150, 150, 152.4, 200]],
  [
    year,
    ['昭和56年', 'S56', 'Ｓ５６．６．１', '平成元年', 'R2', '1981/06/01', '6/1/1981', '19810601', '0001', '9999'],
    [1981, 1981, 1981, 1989, 2020, 1981, 1981, 1981, null, null],
  ],
  [storeys, ['2階', '地上3階', '4F', '9999'], [2, 3, 4, null]],
  [people, ['1,234', '9999', '12 345人'], [1234, 9999, 12_345]],
  [people, ['1.234', '2,5'], [1234, 2.5]],
  [
    structure,
    ['木造', 'ＲＣ造', 'Wood', 'light steel', '603', '611'],
    ['wood', 'rc', 'wood', 'light_steel', 'rc', null],
  ],
])('cells are understood: %#', async (attribute, written, expected) => {
  expect(await cells(attribute, written)).toEqual(expected);
});

test('T and F are directions beside B, and otherwise true and false', async () => {
  expect([...directionsOf(await cells(oneway, ['F', 'T', 'B']))]).toEqual([1, -1, 0]);
  expect([...directionsOf(await cells(oneway, ['F', 'T', '-1', 'reversible']))]).toEqual([0, 1, -1, 0]);
});

test('1,234 among semicolons is ambiguous until the mark is stated', async () => {
  await expect(cells(people, ['1,234'], {}, ';')).rejects.toThrow('row 2, column "x": "1,234" could be 1234 or 1.234');
  expect(await cells(people, ['1,234'], { decimal: ',' }, ';')).toEqual([1.234]);
});

test.each([
  [CLEAN.replace('4.5', '4.S'), 'a.csv, row 2, column "width_m": "4.S" is not a number'],
  [CLEAN.replace('4.5', '4500'), 'is above 200 m. Correct it. Or state its unit in layer.fields.width_m.unit'],
  [CLEAN.replace('4.5', '4,5'), 'row 2: The row has 6 cells, and the header has 5'],
  [CLEAN.replace('008', '007'), 'row 3: The id "007" is also that of a.csv, row 2'],
  [CLEAN.replace('東町', '"東町'), 'row 2: A quotation mark'],
  [CLEAN.replace('name', 'ID'), 'Two columns are named "ID"'],
  [CLEAN.slice(0, -12), 'row 3: The last row lacks cells'],
  [CLEAN.replace('lon,lat', 'a,b'), 'No row has a position'],
  [Buffer.concat([Buffer.from(CLEAN), Buffer.of(0xff)]), 'line 4: The text is not valid utf-8'],
  ['id,lon,lat\n', 'It holds no rows'],
  ['', 'The file is empty'],
  ['<!DOCTYPE html><title>404</title>', 'This is a web page'],
])('a bad table is refused with its place and cause: %#', async (content, message) => {
  await expect(readFiles({ 'a.csv': content }, schema)).rejects.toThrow(message);
});

test('all the bad cells of a file are listed together', async () => {
  const error = await readFiles(
    { 'a.csv': 'year,structure\n56,wood\n1980,woood\n' },
    { attributes: { year, structure } },
  ).catch((thrown) => thrown);
  expect(error.problems.map(({ cure }) => cure)).toEqual([
    expect.stringContaining('Write the era too'),
    expect.stringContaining('Did you mean "wood"?'),
  ]);
});

test('where, fields, values and defaults are applied, and a misspelt one is refused', async () => {
  const files = { 'a.csv': 'kind,W,age\nroad,10,0\nrail,1,1\nRoad,,1\n' };
  const read = (source) => readFiles(files, { attributes: { width_m, year } }, source);
  const { values, findings } = await read({
    where: { kind: 'road' },
    fields: { width_m: { from: 'W', unit: 'ft' }, year: 'age' },
    values: { year: { 0: 1965, 1: null } },
    defaults: { width_m: 4 },
  });
  expect(values).toEqual({ width_m: [3.048, 4], year: [1965, null] });
  expect(findings.defaults).toMatchObject([{ attribute: 'width_m', count: 1, total: 2 }]);
  await expect(read({ fields: { widht_m: 'W' } })).rejects.toThrow('Did you mean "width_m"?');
  await expect(read({ fields: { year: 'agee' } })).rejects.toThrow('Did you mean "age"?');
  await expect(read({ where: { kind: 'lane' } })).rejects.toThrow(
    'No row of a.csv matches. Its column "kind" has "road", "rail"',
  );
});

test('a mesh code is its cell', async () => {
  const { xy } = await readFiles(
    { 'a.csv': '# VER. = 1.0\n# CODE, AVS\n5339359921, 200\n' },
    { geometry: ['polygon'] },
  );
  // It holds Tokyo Tower, at 35.658581, 139.745433.
  expect(xy.slice(0, 6)).toEqual(closeToAll([139.74375, 35.658333, 139.746875, 35.658333, 139.746875, 35.660417], 6));
});

describe('a joined table', () => {
  const shapes = collection([box(0, 0, 5, 5, { id: '01' }), box(9, 0, 15, 5, { id: '02', year: 2000 })]);
  const join = (table, on) =>
    readFiles({ 'a.geojson': shapes, 'b.csv': table }, BUILDING_SCHEMA, { join: { file: 'b.csv', on } });

  test('fills what the layer lacks, and rows with no partner are listed', async () => {
    const { values, findings } = await join('番号,構造,建築年\n02,RC,1970\n01,木造,S40\n03,S,1999\n', ['id', '番号']);
    expect([values.structure, values.year]).toEqual([
      ['wood', 'rc'],
      [1965, 2000],
    ]);
    expect(findings.warnings).toMatchObject([{ place: 'b.csv', cause: expect.stringContaining('"03"') }]);
  });

  test('whose keys lost their zeros is refused with that cause', async () => {
    await expect(join('id,year\n1,1970\n2,1980\n')).rejects.toThrow('differ only in leading zeros');
  });

  test('may be the one that has the geometry', async () => {
    const layer = await readFiles({ 'b.csv': 'id,year\n02,1970\n', 'a.geojson': shapes }, BUILDING_SCHEMA, {
      join: { file: 'a.geojson' },
    });
    expect([layer.count, layer.xy.length, layer.values.year]).toEqual([1, 10, [1970]]);
  });
});

test.each([
  ['Korean', [0xbc, 0xad, 0xbf, 0xef, 0xbd, 0xc3]],
  ['Windows-1251', [0xc3, 0xe8, 0xed, 0xee, 0xed, 0xe0]],
])('%s that happens to decode as Japanese gets a warning', async (_, bytes) => {
  const { findings } = await readFiles(
    { 'a.csv': Buffer.concat([Buffer.from('id,name\n1,'), Buffer.from(bytes), Buffer.from('\n')]) },
    { attributes: { name } },
  );
  expect(findings.warnings).toMatchObject([{ cause: expect.stringContaining('not UTF-8') }]);
});

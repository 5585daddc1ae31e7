import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUILDING_SCHEMA } from '../../src/buildings/building-schema.js';
import { boundsOf } from '../../src/geo/bounds.js';
import { runStudy } from '../../src/index.js';
import { SHELTER_SCHEMA } from '../../src/streets/shelters.js';
import { STREET_SCHEMA } from '../../src/streets/street-kinds.js';
import { closeToAll, readPath } from '../support/layers.js';
import { hasGdal } from '../support/programs.js';
import { scratchFolder } from '../support/scratch.js';
import { hasTestData, testData } from '../support/test-data.js';

const ZONES = { geometry: ['polygon'], attributes: { name: { type: 'text', names: ['S_NAME', 'label'] } } };

describe.runIf(hasTestData)('real files', () => {
  const read = (file, schema) => readPath(testData('data'), file, schema);

  test.each([
    ['formats/sabae_way.shp', STREET_SCHEMA, 2034, [136.1674, 35.9234, 136.2095, 35.9617]],
    ['formats/sabae_way.gpkg', STREET_SCHEMA, 2034],
    ['formats/sabae_way.fgb', STREET_SCHEMA, 2034],
    ['plateau/51311568_bldg_6697_op.gml', BUILDING_SCHEMA, 225, [131.725, 34.135, 131.7337, 34.1414]],
    ['plateau/52397519_bldg_6697_op.gml', BUILDING_SCHEMA, 13],
    ['plateau/53395404_bldg_6697_op.gml', BUILDING_SCHEMA, 657],
    ['plateau/533925_tran_6697_op.gml', STREET_SCHEMA, 9],
    ['zones/estat/r2ka13104.shp', ZONES, 154, [139.6732, 35.6732, 139.7451, 35.7299]],
    ['zones/estat/tokyo_small_area_13.json', ZONES, 5571],
    ['zones/shelters/hamamatsu_hinanjo.csv', SHELTER_SCHEMA, 182],
    ['zones/shelters/nanao_open_shelters_2024-01-09.csv', SHELTER_SCHEMA, 29],
    ['zones/shelters/tokyo_gsi_emergency_sites_13.geojson', SHELTER_SCHEMA, 1421],
    ['streets/tokyo-shibuya/roads.osm', STREET_SCHEMA, 1651],
    ['streets/tsukuba/aist.osm', BUILDING_SCHEMA, 272],
  ])('%s has the rows that its source counts', async (file, schema, count, box = undefined) => {
    const layer = await read(file, schema);
    expect(layer.count).toBe(count);
    if (box) expect(Object.values(boundsOf(layer.xy))).toEqual(closeToAll(box, 3));
  });

  test('Shift_JIS is found with no .cpg, and gives what UTF-8 gives', async () => {
    expect((await read('zones/estat/r2ka13104.shp', ZONES)).values.name).toContain('歌舞伎町一丁目');
    const [utf8, shiftJis] = await Promise.all(
      ['', '_sjis'].map((form) => read(`zones/shelters/hamamatsu_hinanjo${form}.csv`, SHELTER_SCHEMA)),
    );
    expect(shiftJis.values).toEqual(utf8.values);
    expect([utf8.values.id[0], utf8.values.name[0]]).toEqual(['001', '浜松中部学園']);
  });

  const networkOf = async (file) => {
    const study = { earthquake: { uniform: { pgv_cms: 50 } }, streets: { network: file, wide_width_m: 8 } };
    return (await runStudy(study, { folder: testData('data'), trials: 128 })).rows('street_links');
  };

  test('Shibuya gives the same network from XML and PBF', async () => {
    expect(await networkOf('streets/tokyo-shibuya/roads.osm')).toEqual(
      await networkOf('streets/tokyo-shibuya/roads.osm.pbf'),
    );
  });

  test.runIf(hasGdal)('Sabae gives the same network from every format, and from EPSG:6674', async () => {
    const converted = join(scratchFolder(), 'zone6.shp');
    execFileSync('ogr2ogr', [
      '-t_srs',
      'EPSG:6674',
      '-lco',
      'ENCODING=UTF-8',
      converted,
      testData('data/formats/sabae_way.shp'),
    ]);
    const first = await networkOf('formats/sabae_way.shp');
    expect(first.length).toBeGreaterThan(2034);
    for (const file of ['formats/sabae_way.gpkg', 'formats/sabae_way.fgb', converted])
      expect(await networkOf(file)).toEqual(first);
  });
});

import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { shiftJis } from '../support/layers.js';
import { line, path } from '../support/places.js';
import { total } from '../support/studies.js';
import { hasTestData, testData, testRows } from '../support/test-data.js';
import { inp, LOOP, pipe, runWater } from '../support/water.js';

const QUICK = { hydraulics: { trials: 16 }, restoration: { trials: 4 } };
const run = (sections, ...rest) =>
  runWater({ 'm.inp': inp({ ...LOOP, ...sections }) }, { ...QUICK, ...rest[0] }, rest[1]);
const rescaled = (lines, factors) =>
  lines.map((row) =>
    row
      .split(' ')
      .map((word, i) => (factors[i] ? word * factors[i] : word))
      .join(' '),
  );

describe('an EPANET model', () => {
  test.each([
    ['GPM', 15.850323, true],
    ['CFS', 0.0353146667, true],
    ['MGD', 0.0228244653, true],
    ['IMGD', 0.0190053431, true],
    ['AFD', 0.0700456199, true],
    ['LPM', 60],
    ['MLD', 0.0864],
    ['CMH', 3.6],
    ['CMD', 86.4],
    ['CMS', 0.001],
  ])('in %s gives the answer that it gives in litres a second', async (unit, flow, isUs) => {
    const [feet, inches] = isUs ? [1 / 0.3048, 1 / 25.4] : [1, 1];
    const [ours, si] = await Promise.all([
      run({
        JUNCTIONS: rescaled(LOOP.JUNCTIONS, [0, feet, flow]),
        RESERVOIRS: rescaled(LOOP.RESERVOIRS, [0, feet]),
        PIPES: rescaled(LOOP.PIPES, [0, 0, 0, feet, inches]),
        OPTIONS: [`UNITS ${unit}`],
      }),
      run({}),
    ]);
    expect(ours.rows('pipes')).toEqual(si.rows('pipes'));
    expect(si.nodes.d.served).toBeLessThan(si.nodes.d.p_reach);
    for (const [id, { people, p_reach, served, pressure_m }] of Object.entries(si.nodes))
      expect(ours.nodes[id]).toMatchObject({
        p_reach,
        people: expect.closeTo(people, 1),
        served: expect.closeTo(served, 2),
        pressure_m: expect.closeTo(pressure_m, 1),
      });
  });

  test('has demand by category and pattern, closed links, check valves, vertices and tags', async () => {
    const { nodes, pipes, graph } = await run({
      PIPES: [...LOOP.PIPES, 'de d e 100 100 100 Closed', 'df d f 100 100 100', 'gd g d 100 100 100 CV'],
      JUNCTIONS: [...LOOP.JUNCTIONS, 'e 0 1', 'f 0 0', 'g 0 0'],
      DEMANDS: ['a 1 night ;homes', 'a 3 ;works'],
      PATTERNS: ['night 0.5 1', 'night 4.5'],
      STATUS: ['df CLOSED'],
      CONTROLS: ['LINK df OPEN AT TIME 3'],
      VERTICES: ['ab 800 400', 'gone 1 1'],
      TAGS: ['LINK ab DIP', 'LINK ac north'],
    });
    // 1 x 2 + 3 litres a second, at 757 litres a day each; and 1 x 0.5 + 3 at the start.
    expect(nodes.a).toMatchObject({
      people: expect.closeTo((5 * 86_400) / 757, 2),
      demand_lps: expect.closeTo(3.5, 4),
    });
    expect(['e', 'f', 'g'].map((id) => nodes[id].fed_before)).toEqual([false, true, false]);
    expect([pipes.ab.material, pipes.ac.material, graph('water').isDirected('cd')]).toEqual([
      'ductile-iron',
      null,
      true,
    ]);
  });

  test('may be in Shift_JIS, with long Japanese ids and a register', async () => {
    const text = inp(LOOP)
      .replace(/\bab\b/, '本町通り第一配水本管の北側区間')
      .replace(/\ba\b/g, '節点Ａ');
    const register =
      '管路台帳\n管路番号,管種,継手,布設年度\n本町通り第一配水本管の北側区間,ダクタイル鋳鉄管,NS形,H20\nac,ＤＩＰ,K形,S55\nbc,石綿管,,S40\ncd,謎の管,,\nfeed,鋳鉄管,,\n';
    const { rows, nodes, summary } = await runWater(
      { 'm.inp': shiftJis(text), 'r.csv': shiftJis(register) },
      { ...QUICK, network: { file: 'm.inp', join: 'r.csv' } },
    );
    expect(rows('pipes').map(({ material, year }) => [material, year])).toEqual([
      ['ductile-iron', 1980],
      ['asbestos-cement', 1965],
      [null, null],
      ['cast-iron', null],
      ['earthquake-resistant', 2008],
    ]);
    expect(nodes.節点Ａ.demand_lps).toBeCloseTo(5, 4);
    expect(summary.warnings.map(({ cause }) => cause).join()).toContain('("謎の管")');
  });

  test('is placed on the map at the scale of its lengths, and needs no place or coordinates under uniform shaking', async () => {
    const earthquake = { source: { lon: 139.7, lat: 35.8, depth_km: 10, mw: 7 } };
    const small = { COORDINATES: rescaled(LOOP.COORDINATES, [0, 0.01, 0.01]) };
    await expect(run(small, {}, { earthquake })).rejects.toThrow('water.place');
    const { nodes } = await run(small, { place: { lon: 139.7, lat: 35.7, turn_deg: 90 } }, { earthquake });
    expect([(nodes.r.lat - nodes.a.lat) * 110_950, nodes.r.lon]).toEqual([
      expect.closeTo(500, -1.5),
      expect.closeTo(139.7, 4),
    ]);
    await expect(
      run({ COORDINATES: LOOP.COORDINATES.slice(0, 4) }, { place: { lon: 139.7, lat: 35.7 } }, { earthquake }),
    ).rejects.toThrow('m.inp, line 5: The node "d" has no coordinates');
    expect((await run({ COORDINATES: [] })).water).toEqual((await run({})).water);
  });

  test('with no units is in gallons and feet, and says so', async () => {
    const { pipes, summary } = await run({ OPTIONS: [], PIPES: rescaled(LOOP.PIPES, [0, 0, 0, 0, 0.04]) });
    expect([pipes.feed.length_m, summary.warnings[0].cause]).toEqual([
      152.4,
      expect.stringContaining('states no units'),
    ]);
  });

  test.each([
    [
      { PIPES: [...LOOP.PIPES, 'dx d x 100 100 100'] },
      'm.inp, line 14: The pipe "dx" ends at "x", and there is no such node. Correct the id',
    ],
    [
      { PIPES: [...LOOP.PIPES, 'ab c d 100 100 100'] },
      'm.inp, line 14: The id "ab" is also that of the pipe on line 10. Give each',
    ],
    [{ PIPES: [...LOOP.PIPES, 'bd b d 100'] }, 'm.inp, line 14: "bd" has no diameter'],
    [{ PIPES: [...LOOP.PIPES, 'bd b d 100,5 100 100'] }, 'm.inp, line 14: The length "100,5" is not a number'],
    [
      { PIPES: [...LOOP.PIPES, 'bd b d 100 0.15 100'] },
      'm.inp, line 14: The diameter comes to 0.15 mm, so it seems to be written in metres',
    ],
    [{ OPTIONS: ['Units GPM'] }, 'seems to be written in millimetres. Correct it, or check Units'],
    [
      { JUNCTIONS: [...LOOP.JUNCTIONS, 'r 60'], RESERVOIRS: [] },
      'm.inp: The network has no source of water. Add a node under [RESERVOIRS]',
    ],
    [{ PUMPS: ['p b d HEAD missing'] }, /m\.inp, line 23: EPANET says: .*undefined curve missing/],
    [{ PIPE: [] }, 'EPANET has no section "PIPE". Did you mean "PIPES"?'],
  ])('names the line and the cure of a fault %#', async (sections, message) => {
    await expect(run(sections)).rejects.toThrow(message);
  });
});

describe('a layer of pipes', () => {
  const pipes = (properties) => ({
    'p.geojson': [pipe('ab', [0, 0], [100, 0], properties), pipe('bc', [100, 0], [200, 0], properties)],
  });

  test.each([
    [{}, {}, 'p.geojson: The network has no source of water. Add water.sources'],
    [{}, { sources: ['z'] }, 'water.sources[0]: The network has no node "z"'],
    [{}, { sources: [{ lon: 139, lat: 35 }] }, 'No pipe is within 500 m'],
    [{}, { sources: ['a'], hydraulics: true }, 'is not an EPANET model'],
    [{ id: 'x' }, { sources: ['a'] }, 'feature 2: The id "x" is also that of p.geojson, feature 1'],
    [
      { diameter_mm: undefined, diameter: 8 },
      { sources: ['a'] },
      /feature 1: .*written in inches\. Set water.network.fields.diameter_mm.unit to in/,
    ],
  ])('is refused with a cure %#', async (properties, water, message) => {
    await expect(runWater(pipes(properties), water)).rejects.toThrow(message);
  });

  test('does not join pipes that only cross, unless it is asked to', async () => {
    const files = { 'p.geojson': [line(path('0 0, 100 0')), line(path('50 -50, 50 50'))] };
    const fed = async (water) =>
      (await runWater(files, { sources: [{ lon: 139.7, lat: 35.7 }], ...water }))
        .rows('water_nodes')
        .filter((node) => node.fed_before).length;
    expect([await fed({}), await fed({ join_crossings: true })]).toEqual([2, 5]);
  });
});

describe.runIf(hasTestData)('real networks', () => {
  const water = (file) => testData(`data/water/${file}`);
  const study = (network, more) =>
    runStudy({ earthquake: { uniform: { pgv_cms: 80 } }, water: { network, ...more } }, { trials: 256 });

  test('Alameda runs unchanged', async () => {
    const { summary } = await runStudy(testData('studies/alameda-water.yaml'), { trials: 1024 });
    // ALA gives 0.0024 repairs a km for each cm/s, and the ShakeMap has 27 to 34 cm/s.
    expect(summary.water.repairs.mean / summary.water.length_km / 0.0024154).toBeCloseTo(30.5, -0.8);
    expect(summary.water.hydraulics.failed_solves).toBe(0);
  });

  test.each([
    ['Anytown', 40],
    ['Net1', 12],
    ['Net3', 117],
    ['L-TOWN', 905],
    ['ky4', 1156],
    ['Net6', 3829],
    ['BWSN_Network_2', 14_822],
  ])('%s runs, with its %d pipes', async (name, count) => {
    const { summary } = await study(water(`epanet/${name}.inp`), {
      hydraulics: { trials: 4 },
      restoration: { trials: 2 },
    });
    expect(summary.water).toMatchObject({ pipes: count, people_not_fed_before: 0 });
    if (name === 'Net3') expect(Math.abs(summary.water.people / 79_000 - 1)).toBeLessThan(0.01);
  });

  test('ky4 as GeoJSON in feet has the damage of its model', async () => {
    const file = water('ky4-gis/ky4_pipes.geojson');
    const sources = ['R-1', 'T-1', 'T-2', 'T-3', 'T-4'];
    await expect(study(file, { sources })).rejects.toThrow('written in metres');
    const drawn = await study({ file, fields: { diameter_mm: { unit: 'm' } } }, { sources, restoration: false });
    const modelled = await study(
      { file: water('epanet/ky4.inp'), crs: 'EPSG:3089' },
      { hydraulics: false, restoration: false },
    );
    const damage = ({ rows }) =>
      rows('pipes')
        .filter(({ kind }) => kind === 'pipe')
        .map(({ id, p_break }) => [id, p_break]);
    expect(damage(drawn)).toEqual(damage(modelled).map(([id, p]) => [id, expect.closeTo(p, 6)]));
  });

  test("Seaside's materials are recognised or listed", async () => {
    const network = {
      file: water('seaside/Seaside_water_pipelines_wgs84.shp'),
      fields: { material: 'Pipe_type', diameter_mm: { unit: 'in' }, length_m: 'length_km' },
    };
    const { rows, summary } = await runStudy({
      earthquake: {
        rasters: { pga_gal: { file: water('seaside/PGA_500yr.tif'), unit: 'g', defaults: { pga_gal: 500 } } },
      },
      water: { network, sources: ['206'], model: 'jwwa-1998-pga' },
    });
    const count = (wanted) => rows('pipes').filter(({ material }) => material === wanted).length;
    expect(['cast-iron', 'ductile-iron', 'steel', null].map(count)).toEqual([
      129 + 118 + 52 + 8,
      77 + 6 + 2,
      51 + 30 + 2 + 6 + 1,
      13 + 1 + 4 + 1 + 1 + 5 + 10,
    ]);
    expect(summary.warnings.map(({ cause }) => cause).join()).toMatch(/"ID".*"BELL & HUB".*"TJCP".*"TTE"/);
  });

  test("Kitchener's register joins to a network, and gives totals without one", async () => {
    const file = water('kitchener/Water_Mains.csv');
    const files = {
      'p.geojson': [pipe('ab', [0, 0], [34, 0], { id: '10080', material: undefined, diameter_mm: undefined })],
    };
    const { pipes, water: totals } = await runWater(files, {
      network: { file: 'p.geojson', join: file },
      sources: ['a'],
      minor_pipe_totals: file,
      model: 'ala-2001',
    });
    expect(pipes[10_080]).toMatchObject({ material: 'ductile-iron', diameter_mm: 450, year: 1979 });
    const half = /^(PVC.?|DI|HDPE)$/;
    const km = testRows('data/water/kitchener/Water_Mains.csv').map((row) => ({
      km: (row.Shape__Length / 1000) * (half.test(row.MATERIAL) ? 0.5 : 1),
    }));
    expect(totals.minor_repairs / (0.24154 * total(km, 'km'))).toBeCloseTo(1, 2);
  });
});

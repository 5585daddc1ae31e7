import { join } from 'node:path';
import { writeDemoTown } from '../networks/demo-town.js';
import { roadState, yardFor } from '../src/highways/clearance/road-states.js';
import type { Highways } from '../src/highways/highways.js';
import { closuresByField } from '../src/highways/road-closures.js';
import { analyseBuildings } from '../src/study/analyses/buildings.js';
import { accessInput } from '../src/study/analyses/highway-access.js';
import { closuresOf, highwayDamage } from '../src/study/analyses/highway-damage.js';
import { loadStudy, type Study } from '../src/study/load-study.js';
import { startRun } from '../src/study/start-run.js';
import { prepareTown } from '../src/study/town.js';
import { RULES } from './clearance-rules.js';
import { inScratchFolder, verdict } from './measure.js';

/** Nerima has no bases or sites in the data, so they are synthetic: some of its buildings stand for them. */
export async function nerimaHighways(data: string): Promise<Study> {
  const path = join(data, 'studies/nerima.yaml');
  const { lon, lat } = (await prepareTown(await loadStudy(path))).buildings?.centres ?? { lon: [], lat: [] };
  const at = (i: number): { lon: number; lat: number } => ({
    lon: lon[Math.floor(i * lon.length)],
    lat: lat[Math.floor(i * lon.length)],
  });
  const sites = Array.from({ length: 30 }, (_, i) => ({
    name: `Site ${i}`,
    weight: i % 5 === 0 ? 5 : 1,
    ...at((i + 0.5) / 30),
  }));
  const network = '../data/streets/tokyo-nerima/roads.osm';
  return loadStudy(path, {
    streets: null,
    earthquake: { uniform: { pgv_cms: 140 } },
    highways: { network, sites, bases: [at(0.25), at(0.75)], crews: 3 },
  });
}

/** The hours that weighted sites wait in some trials, in all: by the schedule, and by each rule. */
export async function clearanceRace(study: Study, trials: number): Promise<Record<string, number>> {
  const { run } = await startRun(await prepareTown(study));
  const highways = run.town.highways as Highways;
  const built = run.town.buildings && analyseBuildings(run, run.town.buildings);
  const damage = highwayDamage(run, highways, built?.shakenAt);
  const input = accessInput(run, highways, closuresOf(run, highways, damage));
  const [yard, closuresIn] = [yardFor(input), closuresByField(input)];
  const totals: Record<string, number> = {};
  for (let field = 0; field < trials; field++) {
    const { schedule, blockages } = roadState(input, yard, closuresIn(field), { field, lane: 0, isThorough: true });
    totals.schedule = (totals.schedule ?? 0) + (schedule?.waiting ?? NaN);
    for (const [name, rule] of Object.entries(RULES))
      totals[name] = (totals[name] ?? 0) + rule(yard, blockages, input.importance);
  }
  return totals;
}

export async function benchmarkClearance(): Promise<void> {
  console.log('\nHours that sites wait under the schedule, as a share of those under each rule, in 32 trials');
  const totals = {
    Nerima: await clearanceRace(await nerimaHighways(process.env.TSUNAGI_TEST_DATA ?? ''), 32),
    'Demo town': await inScratchFolder(async (folder) =>
      clearanceRace(await loadStudy(await writeDemoTown(folder), { water: null, plan: null }), 32),
    ),
  };
  for (const [name, { schedule, ...rules }] of Object.entries(totals)) {
    const shares = Object.entries(rules).map(([rule, hours]) => `${rule} ${(schedule / hours).toFixed(2)}`);
    console.log(`  ${name}: ${shares.join(', ')}; ${verdict(Object.values(rules).every((hours) => schedule < hours))}`);
  }
}

import { join } from 'node:path';
import type { Run } from '../src/study/analyses/run-context.js';
import { waterDamage } from '../src/study/analyses/water-damage.js';
import { studyOf } from '../src/study/load-study.js';
import type { StudySettings } from '../src/study/schema/study.js';
import { startRun } from '../src/study/start-run.js';
import { prepareTown } from '../src/study/town.js';
import type { WaterSystem } from '../src/water/water-system.js';
import type { WaterTrials } from '../src/water/water-trials.js';

/** One of the EPANET models in the test data, of cast iron under a uniform 80 cm/s. */
export async function waterCase(
  name: string,
  water: Partial<StudySettings['water']> = {},
): Promise<{ system: WaterSystem; input: WaterTrials; run: Run }> {
  const network = join(process.env.TSUNAGI_TEST_DATA ?? '', `data/water/epanet/${name}.inp`);
  const town = await prepareTown(
    studyOf({ earthquake: { uniform: { pgv_cms: 80 } }, water: { network, ...water } }, '.'),
  );
  const { run } = await startRun(town);
  const system = town.water as WaterSystem;
  return { system, run, input: waterDamage(run, system).trials };
}

import { fieldCount, LANES } from '../simulation/draws.js';
import { fieldsFor, largestError, TRIAL_RUN_FIELDS, untilPrecise } from '../simulation/precision.js';
import { type Analyses, analyseNetworks, presentAnalyses } from './analyses/analyse.js';
import type { Run } from './analyses/run-context.js';
import { fieldsOfStudy, type ShakenTown } from './shake-town.js';
import { type RunOptions, startRun } from './start-run.js';
import type { StudySettings } from './schema/study.js';
import type { Town } from './town.js';

export interface Simulated {
  run: Run;
  shaken: ShakenTown;
  networks: Analyses;
  largestSe: number;
}

/** The errors of probabilities that come from every trial. The others come from a sample of stated size. */
const ERRORS = /^p_(reach|powered)(?!_day_[1-9]).*_se$/;

export function withSimulation(town: Town, changes: StudySettings['simulation']): Town {
  const { settings } = town.study;
  return {
    ...town,
    study: { ...town.study, settings: { ...settings, simulation: { ...settings.simulation, ...changes } } },
  };
}

async function simulate(town: Town, options: RunOptions, isBrief: boolean): Promise<Simulated> {
  const { run, shaken } = await startRun(town, options);
  run.isBrief = isBrief;
  const networks = await analyseNetworks(run);
  const errors = presentAnalyses(networks)
    .flatMap(({ tables }) => tables.flatMap(({ columns }) => columns))
    .map((column) => (column.type === 'number' && ERRORS.test(column.name) ? largestError(column.values) : 0));
  return { run, shaken, networks, largestSe: largestError(errors) };
}

/** Shakes the town and analyses its networks, with as many trials as the study's precision needs. */
export async function simulateTown(town: Town, options: RunOptions, isBrief = false): Promise<Simulated> {
  const { precision, trials } = town.study.settings.simulation ?? {};
  const withFields = (fields: number, brief: boolean): Promise<Simulated> =>
    simulate(withSimulation(town, { trials: fields * LANES }), options, brief);
  let least = fieldsOfStudy(town.study).fieldCount;
  if (precision !== undefined && !isBrief) {
    const { largestSe } = await withFields(TRIAL_RUN_FIELDS, true);
    least = Math.max(fieldCount(trials ?? 1), fieldsFor(precision, largestSe, TRIAL_RUN_FIELDS));
  } else if (precision !== undefined) least = fieldCount(trials ?? 1);
  return untilPrecise(
    precision,
    least,
    (fields) => withFields(fields, isBrief),
    ({ largestSe }) => largestSe,
  );
}

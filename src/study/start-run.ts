import type { Findings } from '../problems/findings.js';
import { LANES } from '../simulation/draws.js';
import type { FieldQueue, RunControl } from '../simulation/field-pool.js';
import { targetsOf } from './analyses/reports.js';
import type { Run } from './analyses/run-context.js';
import type { Notebook } from './events/notebook.js';
import { reportMatcher } from './reports/match-reports.js';
import { type Situation, situationOf, timeAt } from './reports/situation.js';
import { warnOfReports } from './reports/town-reports.js';
import { fieldsOfStudy, type ShakenTown, shakeTown } from './shake-town.js';
import { stage } from './stages.js';
import type { Town } from './town.js';

export interface RunOptions extends Omit<RunControl, 'onProgress'> {
  /** Called now and then with the trials done, the trials in all, and what is being simulated. */
  onProgress?: (done: number, total: number, label: string) => void;
  queue?: FieldQueue;
  /** For a set of earthquakes. */
  notebook?: Notebook;
}

/** The spread between fewer fields than this says little about the error. */
const FEW_FIELDS = 32;

export function townSituation(town: Town, findings: Findings): Situation {
  const { as_of } = town.study.settings;
  const situation = situationOf(
    town.reports,
    reportMatcher(targetsOf(town)),
    town.plane,
    as_of ? timeAt(as_of, town.plane, 'as_of') : undefined,
  );
  warnOfReports(situation, town.plane, findings);
  return situation;
}

/** Shakes the town, which is left as it was, ready for another run. */
export async function startRun(town: Town, options: RunOptions = {}): Promise<{ run: Run; shaken: ShakenTown }> {
  const findings = structuredClone(town.findings);
  const shaken = await stage('shaking', () => shakeTown(town, findings));
  const { shaking, sitesAt } = shaken;
  const { seed, fieldCount: fields } = fieldsOfStudy(town.study);
  if ((shaking.fields.grid ?? town.study.settings.plan) && fields < FEW_FIELDS) {
    const cause = shaking.fields.grid
      ? `${fields * LANES} trials draw the shaking only ${fields === 1 ? 'once' : `${fields} times`}, so errors and ranges are rough.`
      : `With ${fields * LANES} trials, the errors of a plan's gains are rough.`;
    findings.warnings.push({ place: 'simulation.trials', cause, cure: `Use ${FEW_FIELDS * LANES} or more.` });
  }
  const run: Run = {
    ...{ town, shaking, findings, situation: townSituation(town, findings), sitesAt, signal: options.signal },
    trials: (label) => ({
      ...options,
      fieldCount: fields,
      seed,
      onProgress: (done, total) => options.onProgress?.(done, total, label),
    }),
  };
  return { run, shaken };
}

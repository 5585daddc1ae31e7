import { keyOf } from '../../math/hash.js';
import { catalogue } from '../../models/catalogue.js';
import { InputError, type Problem } from '../../problems/input-error.js';
import { quote } from '../../problems/wording.js';
import { LANES } from '../../simulation/draws.js';
import type { Analysis } from '../analyses/run-context.js';
import { planCases } from '../plans/plans.js';
import { type Simulated, simulateTown, withSimulation } from '../precise-run.js';
import { fieldsOfStudy } from '../shake-town.js';
import type { RunOptions } from '../start-run.js';
import type { Town } from '../town.js';
import { type EventOutcome, outcomeOf } from './event-outcome.js';
import { plansAcrossEvents, type PlanSide, sideOf } from './event-plans.js';
import { notebookInMemory } from './notebook.js';
import type { Event, EventSet } from './read-events.js';
import { YearlySums } from './yearly.js';

/** Each earthquake has a seed of its own, so that their errors are independent and shrink in the sum. */
export function townUnder(town: Town, { id, shaking }: Event): Town {
  const seed = keyOf(fieldsOfStudy(town.study).seed, 'event', id)[0] >>> 0;
  return { ...withSimulation(town, { seed }), earthquake: { ...town.earthquake, ...shaking } };
}

async function runEvent(town: Town, event: Event, options: RunOptions): Promise<EventOutcome & { sides: PlanSide[] }> {
  try {
    const simulated = await simulateTown(town, options, true);
    const sides = [];
    for await (const own of planCases(simulated.run, simulated.networks)) sides.push(sideOf(own));
    return { ...outcomeOf(simulated, simulated.run.trials('').fieldCount * LANES), sides };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ofEvent(event, problem)));
  }
}

const ofEvent = ({ id }: Event, problem: Problem): Problem => ({
  ...problem,
  place: `${problem.place} (earthquake ${quote(id)})`,
});

/** Runs every earthquake of a set, and gives the yearly figures and the plans. `shown` is the full run of one of them. */
export async function analyseEvents(
  town: Town,
  set: EventSet,
  shown: Simulated,
  options: RunOptions,
): Promise<Analysis[]> {
  const { notebook = notebookInMemory(), onProgress } = options;
  const unreported = (event: Event): Town => ({ ...townUnder(town, event), reports: [] });
  const outcomeAt = (i: number): ReturnType<typeof runEvent> =>
    notebook.recall(`event-${i + 1}`, () =>
      runEvent(unreported(set.all[i]), set.all[i], {
        ...options,
        onProgress: (done, total, label) => onProgress?.(done, total, `Earthquake ${i + 1} of ${set.count}: ${label}`),
      }),
    );
  const { warnings } = shown.run.findings;
  const [sums, said] = [new YearlySums(), new Set(['earthquake.source', ...warnings.map(({ place }) => place)])];
  for (const [i, event] of set.all.entries()) {
    options.signal?.throwIfAborted();
    const outcome = await outcomeAt(i);
    sums.add(event, fieldsOfStudy(townUnder(town, event).study).seed, outcome);
    for (const model of catalogue) if (outcome.modelNames.includes(model.name)) town.models.use(model);
    // One earthquake's warning stands for the others' at the same place. Those of sources were given with their rows.
    for (const warning of outcome.warnings) {
      if (!said.has(warning.place)) warnings.push(ofEvent(event, warning));
      said.add(warning.place);
    }
  }
  const lossRows = outcomeOf(shown, 0).losses;
  return [
    sums.analysis(set.shown, lossRows),
    await plansAcrossEvents(
      town.reports.length > 0 && town.study.settings.plan
        ? await simulateTown(unreported(set.shown), options, true)
        : shown,
      sums.events,
      async (i) => (await outcomeAt(i)).sides,
      notebook,
    ),
  ];
}

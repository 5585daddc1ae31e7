import type { FieldReport } from '../formats/reports/field-report.js';
import type { Earthquake } from '../hazard/earthquake.js';
import type { Ground } from '../hazard/ground/ground.js';
import type { ClassMap } from '../hazard/ground/mapped.js';
import { catalogue, modelSet } from '../models/catalogue.js';
import type { ModelSet } from '../models/model.js';
import { addFindings, type Findings, noFindings } from '../problems/findings.js';
import { gatherProblems } from '../problems/input-error.js';
import { type CacheOptions, openTownCache } from './cache/town-cache.js';
import { checkSources, type EventSet } from './events/read-events.js';
import { type JoinedLayers, joinLayers } from './join-layers.js';
import type { Study } from './load-study.js';
import { listedInputs, readHazard, readLayers } from './read-inputs.js';
import { stage } from './stages.js';

/** A study with its files read and joined. Only `earthquake` need change for another run. */
export interface Town extends JoinedLayers {
  study: Study;
  earthquake: Earthquake;
  /** Where the study has a set, `earthquake` is the one of it that the maps show. */
  events?: EventSet;
  ground: Ground;
  susceptibility?: ClassMap;
  reports: readonly FieldReport[];
  models: ModelSet;
  findings: Findings;
}

export interface PrepareOptions {
  caching?: CacheOptions;
  threads?: number;
}

/** Reads every layer of a study, and joins them. Throws one error with the problems of all layers. */
export async function prepareTown(
  study: Study,
  findings = noFindings(),
  { caching, threads }: PrepareOptions = {},
): Promise<Town> {
  // What the layers bring is gathered apart from what the hazard does, which is not cached.
  const [models, ownModels] = [0, 1].map(() => modelSet(study.settings.coefficients));
  const cache = caching && (await stage('looking in the cache', () => openTownCache(study, models, caching)));
  const ownFindings = cache?.kept?.findings ?? noFindings();
  try {
    const [hazard, layers] = await stage('reading', () =>
      gatherProblems(
        () => readHazard(study, models, findings),
        () => (cache?.kept ? undefined : readLayers(study, ownFindings, threads)),
      ),
    );
    const joined = layers
      ? await stage('joining', () => joinLayers(study, { ...hazard, ...layers }, ownModels, ownFindings))
      : (cache?.kept?.joined as JoinedLayers);
    const modelNames = cache?.kept?.modelNames ?? ownModels.used().map(({ name }) => name);
    for (const model of catalogue) if (modelNames.includes(model.name)) models.use(model);
    // With no layers, the area comes from the earthquake.
    if (cache && layers && joined.inputs.length > 0)
      await stage('keeping the town', () => cache.keep({ joined, modelNames, findings: ownFindings }));
    const { earthquake, events, ground, susceptibility, reports } = hazard;
    if (events) await checkSources(events, earthquake, { plane: joined.plane, ground, models, findings });
    return {
      ...{ ...joined, study, earthquake, events, ground, susceptibility, models, findings },
      reports: reports.flatMap((file) => file.reports),
      inputs: [
        ...listedInputs([...earthquake.inputs, events, ...ground.inputs, susceptibility]),
        ...joined.inputs,
        ...listedInputs(reports),
      ],
    };
  } finally {
    addFindings(findings, ownFindings);
  }
}

import { programVersion } from '../formats/package-file.js';
import { numberColumn, type Table, textColumn } from '../formats/table.js';
import { pointShapes } from '../geo/shapes.js';
import { prepareShaking, type Shaking, type Sites } from '../hazard/shaking.js';
import { joinedColumns } from '../math/columns.js';
import { quantiles } from '../math/statistics.js';
import { fujimotoMidorikawa2005, intensityFromPgv } from '../models/shaking/fujimoto-midorikawa-2005.js';
import { jmaClass, reportedIntensity } from '../models/shaking/jma-class.js';
import type { Findings, Mark } from '../problems/findings.js';
import { gatherProblems } from '../problems/input-error.js';
import { DEFAULT_SEED, DEFAULT_TRIALS, fieldCount, LANES } from '../simulation/draws.js';
import type { RunControl } from '../simulation/field-pool.js';
import type { Evacuation } from '../streets/evacuation.js';
import { analyseBuildings, analyseStreets, type Run } from './analyses.js';
import type { Spread, Summary } from './summary.js';
import type { Town } from './town.js';

export interface Outcome {
  town: Town;
  summary: Summary;
  tables: Table[];
  evacuations: Evacuation[];
}

export interface RunOptions extends Omit<RunControl, 'onProgress'> {
  /** Called now and then with the trials done, the trials in all, and what is being simulated. */
  onProgress?: (done: number, total: number, label: string) => void;
}

/** The spread between fewer fields than this says little about the error. */
const FEW_FIELDS = 32;

/** The shaking at everything that the town has. Throws if any of it has none. */
export async function shakeTown(
  town: Town,
  findings: Findings,
): Promise<{ shaking: Shaking; atBuildings?: Sites; atStreets?: Sites }> {
  const { study, area, buildings, streets } = town;
  const shaking = prepareShaking(study.settings.earthquake, area, { ...town, findings });
  const [atBuildings, atStreets] = await gatherProblems(
    () => buildings && shaking.at(buildings.centres, 'buildings'),
    () => streets && shaking.at(streets.samples, 'streets.network'),
  );
  return { shaking, atBuildings, atStreets };
}

/** Runs every analysis that the town has data for. The town is left as it was, ready for another run. */
export async function runTown(town: Town, options: RunOptions = {}): Promise<Outcome> {
  const { study, buildings, streets, models } = town;
  const findings = structuredClone(town.findings);
  const { shaking, atBuildings, atStreets } = await shakeTown(town, findings);
  const { seed = DEFAULT_SEED, trials = DEFAULT_TRIALS } = study.settings.simulation ?? {};
  const fields = fieldCount(trials);
  const variability = shaking.fields.grid !== undefined;
  if (variability && fields < FEW_FIELDS) {
    const cause = `${fields * LANES} trials draw the shaking only ${fields === 1 ? 'once' : `${fields} times`}, so errors and ranges are rough.`;
    findings.warnings.push({ place: 'simulation.trials', cause, cure: `Use ${FEW_FIELDS * LANES} or more.` });
  }
  const run: Run = {
    town,
    shaking,
    findings,
    trials: (label) => ({
      ...options,
      fieldCount: fields,
      seed,
      onProgress: (done, total) => options.onProgress?.(done, total, label),
    }),
  };

  const built = buildings && atBuildings && analyseBuildings(run, buildings, atBuildings);
  const walked = streets && atStreets && (await analyseStreets(run, streets, atStreets, built));

  const earthquake = { description: shaking.description, ...shakingSpread(town, [atBuildings, atStreets]) };
  const summary: Summary = {
    format: 'tsunagi-results',
    version: 1,
    tsunagi: programVersion(),
    name: study.name,
    synthetic: study.settings.synthetic ?? false,
    earthquake,
    simulation: { trials: fields * LANES, fields, seed, variability },
    buildings: built?.summary,
    streets: walked?.summary,
    inputs: town.inputs,
    models: models.used(),
    defaults: findings.defaults,
    repairs: findings.repairs,
    warnings: findings.warnings,
  };
  return {
    town,
    summary,
    evacuations: walked?.evacuations ?? [],
    tables: [...(walked?.tables ?? []), ...(built?.tables ?? []), repairsTable(findings.marks)],
  };
}

function shakingSpread(
  { models }: Town,
  all: readonly (Sites | undefined)[],
): Omit<Summary['earthquake'], 'description'> {
  const pgv = quantiles(joinedColumns(all.map((sites) => sites?.pgvCms ?? [])), [0, 0.5, 1]);
  const intensity = pgv.map((value) => intensityFromPgv(value, models.use(fujimotoMidorikawa2005)));
  const spread = ([min, median, max]: number[]): Spread => ({ min, median, max });
  return {
    pgv_cms: spread(pgv.map((value) => Number(value.toPrecision(4)))),
    jma_intensity: spread(intensity.map(reportedIntensity)),
    jma_class: jmaClass(intensity[1]),
  };
}

function repairsTable(marks: readonly Mark[]): Table {
  const column = <Value>(value: (mark: Mark) => Value): Value[] => marks.map(value);
  return {
    name: 'repairs',
    rowCount: marks.length,
    shapes: pointShapes(Float64Array.from(marks.flatMap(({ lon, lat }) => [lon, lat]))),
    columns: [
      textColumn(
        'layer',
        column(({ layer }) => layer),
      ),
      textColumn(
        'action',
        column(({ action }) => action),
      ),
      textColumn(
        'ids',
        column(({ ids }) => ids.join(' ')),
      ),
      numberColumn(
        'distance_m',
        column(({ distanceM }) => distanceM),
        2,
      ),
      numberColumn(
        'lon',
        column(({ lon }) => lon),
        7,
      ),
      numberColumn(
        'lat',
        column(({ lat }) => lat),
        7,
      ),
    ],
  };
}

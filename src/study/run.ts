import { zoneTables } from '../buildings/zones/zone-tables.js';
import { programVersion } from '../formats/package-file.js';
import { numberColumn, stackTables, type Table, textColumn } from '../formats/table.js';
import type { Netcdf } from '../formats/writers/netcdf.js';
import { pointShapes } from '../geo/shapes.js';
import { boringTables } from '../hazard/ground/boring-tables.js';
import { joinedColumns } from '../math/columns.js';
import { quantiles } from '../math/statistics.js';
import { jmaClass, reportedIntensity } from '../models/shaking/jma-class.js';
import { intensitiesOf } from '../hazard/medians.js';
import { type Mark, noFindings } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { LANES } from '../simulation/draws.js';
import { type Analyses, presentAnalyses } from './analyses/analyse.js';
import { analyseLosses } from './analyses/losses.js';
import { analyseOutage } from './analyses/outage.js';
import { analysePeople } from './analyses/people.js';
import { analyseReports } from './analyses/reports.js';
import type { Run } from './analyses/run-context.js';
import { analyseEvents, townUnder } from './events/run-events.js';
import { meshColumns, meshNetcdf, meshOf, meshTable } from './mesh-results.js';
import { analysePlans } from './plans/plans.js';
import { simulateTown } from './precise-run.js';
import { fieldsOfStudy, pointsOfTown, type ShakenTown } from './shake-town.js';
import type { RunOptions } from './start-run.js';
import { stage } from './stages.js';
import type { Spread, Summary } from './summary.js';
import type { Town } from './town.js';

export interface Outcome {
  town: Town;
  summary: Summary;
  tables: Table[];
  netcdf: Netcdf;
  run: Run;
  networks: Analyses;
}

/** Runs every analysis that the town has data for. The town is left as it was, ready for another run. */
export async function runTown(town: Town, options: RunOptions = {}): Promise<Outcome> {
  const { study, zones, models } = town;
  const { events } = town;
  const simulated = await simulateTown(events ? townUnder(town, events.shown) : town, options);
  const { run, shaken, networks, largestSe } = simulated;
  const { findings, shaking, sitesAt } = run;
  const { source } = shaken;
  const [{ seed }, { fieldCount: fields }] = [fieldsOfStudy(study), run.trials('')];
  const variability = shaking.fields.grid !== undefined;

  const [people, ofNetworks] = [analysePeople(run), presentAnalyses(networks)];
  const analyses = [
    analyseReports(run),
    people,
    analyseLosses(ofNetworks.toReversed().flatMap(({ losses = [] }) => losses)),
    ...ofNetworks,
    analyseOutage(
      run,
      people.summary.people,
      ofNetworks.flatMap(({ course }) => course ?? []),
    ),
    ...(events
      ? await analyseEvents(town, events, simulated, options)
      : [await stage('plans', () => analysePlans(run, networks))]),
  ].filter((analysis) => analysis !== undefined);

  const points = pointsOfTown(town).map(([, own]) => own);
  const mesh = meshOf(
    study.settings.mesh?.size_m ?? 250,
    study.settings.mesh?.bounds || points.length === 0 ? town.mapped : undefined,
    points,
  );
  const cells = meshColumns(
    mesh,
    shaking,
    analyses.flatMap(({ byCell }) => byCell ?? []),
    models,
    points.length === 0 ? findings : undefined,
  );
  const ofMesh = (name: string): Float64Array =>
    (cells.find((column) => column.name === name)?.values as Float64Array).filter((value) => value >= 0);
  const [pgv, intensity] =
    points.length === 0
      ? [ofMesh('pgv_cms'), ofMesh('jma_intensity')]
      : [
          joinedColumns(points.map((own) => sitesAt(own).pgvCms)),
          joinedColumns(points.map((own) => intensitiesOf(sitesAt(own).median('intensityCms'), models))),
        ];
  const tables = [
    ...stackTables(analyses.toReversed().flatMap((analysis) => analysis.tables)).map((table) => ({
      ...table,
      columns: [...table.columns, ...analyses.flatMap(({ columns }) => columns?.[table.name] ?? [])],
    })),
    ...(zones
      ? zoneTables(
          zones,
          analyses.flatMap(({ byZone }) => byZone ?? []),
          town.population.coverage[zones.count] > 0,
        )
      : []),
    meshTable(mesh, cells),
    ...hazardTables(town, shaken),
    repairsTable(findings.marks),
  ];
  const summary: Summary = {
    format: 'tsunagi-results',
    version: 1,
    tsunagi: programVersion(),
    name: study.name,
    synthetic: study.settings.synthetic ?? false,
    earthquake: { description: source.description, ...shakingSpread(pgv, intensity), stations: source.errors },
    simulation: { trials: fields * LANES, fields, seed, variability, largest_se: Number(largestSe.toPrecision(3)) },
    ...(Object.assign({}, ...analyses.map((analysis) => analysis.summary)) as Partial<Summary>),
    inputs: town.inputs,
    models: models.used(),
    defaults: findings.defaults,
    repairs: findings.repairs,
    warnings: findings.warnings,
  };
  return {
    town,
    summary,
    tables,
    netcdf: meshNetcdf(mesh, cells, study.name),
    run,
    networks,
  };
}

function shakingSpread(pgvCms: Float64Array, intensities: Float64Array): Omit<Summary['earthquake'], 'description'> {
  if (pgvCms.length === 0)
    throw inputError(
      'mesh.bounds',
      'There is no shaking anywhere in this area.',
      'Check it, and the crs of each layer.',
    );
  const [pgv, intensity] = [pgvCms, intensities].map((values) => quantiles(values, [0, 0.5, 1]));
  const spread = ([min, median, max]: number[]): Spread => ({ min, median, max });
  return {
    pgv_cms: spread(pgv.map((value) => Number(value.toPrecision(4)))),
    jma_intensity: spread(intensity.map(reportedIntensity)),
    jma_class: jmaClass(intensity[1]),
  };
}

function hazardTables(
  { ground: { borings, classes }, susceptibility = classes, models }: Town,
  { source, shaking }: ShakenTown,
): Table[] {
  const stations = source.table ? [source.table] : [];
  if (!borings) return stations;
  const asking = { what: 'ground.borings', findings: noFindings(), mayLack: true };
  const className = Array.from(
    susceptibility?.at(borings.points, asking) ?? borings.points.lon,
    (kind) => susceptibility?.names[kind] ?? null,
  );
  return [
    ...stations,
    ...boringTables(
      borings,
      { pgaGal: shaking.at(borings.points, asking).median('pgaGal'), className, isInland: source.isInland ?? false },
      models,
    ),
  ];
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

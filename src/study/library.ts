import type { AbstractGraph } from 'graphology-types';
import { type Cell, cellOf, type Table } from '../formats/table.js';
import { graphOfTopology } from '../network/graphology.js';
import { noFindings } from '../problems/findings.js';
import { inputError, type Problem } from '../problems/input-error.js';
import { quote, suggest } from '../problems/wording.js';
import { openQueue } from '../simulation/queue/hand-out.js';
import { notebookIn } from './events/notebook.js';
import { loadStudy, studyOf } from './load-study.js';
import { changesOf, checkOptions } from './options.js';
import { answerRoute, type RouteAnswer, type RouteQuestion } from './routes.js';
import { routingOf } from './routing.js';
import { type Outcome, runTown } from './run.js';
import { type RunOptions, startRun } from './start-run.js';
import type { StudySettings } from './schema/study.js';
import type { Summary } from './summary.js';
import { prepareTown, type Town } from './town.js';
import { writeResults } from './write-results.js';

export interface StudyOptions extends Pick<RunOptions, 'threads' | 'signal' | 'onProgress'> {
  /** These three replace the study's `simulation`. */
  trials?: number;
  seed?: number;
  precision?: number;
  /** A folder for the prepared town, and for the finished earthquakes of a set until the run ends. None by default. */
  cache?: string;
  /** The address of a Redis server, through which `tsunagi worker` takes the trials. */
  queue?: string;
  /** Values that replace the study's, by dotted key: `{ 'earthquake.source.mw': 7 }`. Null removes a key. */
  set?: Record<string, unknown>;
  /** What the paths of a study that is given as an object are relative to; the working folder by default. */
  folder?: string;
}

export interface StudyResults {
  /** As in `summary.json`. */
  summary: Summary;
  tableNames: string[];
  /** The rows of a table, with the values of its CSV file. Unknown is null. */
  rows(table: string): Record<string, Cell>[];
  /** A network as a graphology multigraph, whose attributes are the columns of its tables. One-way links are directed. */
  graph(network: keyof typeof NETWORK_TABLES): AbstractGraph;
  /** Writes what `tsunagi run` writes. Resolves to a warning for each changed earlier file that was kept aside. */
  write(folder: string): Promise<Problem[]>;
}

const NETWORK_TABLES = {
  streets: ['street_nodes', 'street_links'],
  water: ['water_nodes', 'pipes'],
  highways: [undefined, 'highway_links'],
};

function rowOf({ columns }: Table, row: number): Record<string, Cell> {
  return Object.fromEntries(columns.map((column) => [column.name, cellOf(column, row)]));
}

async function townOf(study: string | StudySettings, options: StudyOptions): Promise<Town> {
  checkOptions(options);
  options.signal?.throwIfAborted();
  const changes = changesOf(options);
  return prepareTown(
    typeof study === 'string' ? await loadStudy(study, changes) : studyOf(study, options.folder ?? '.', changes),
    noFindings(),
    { threads: options.threads, caching: options.cache === undefined ? undefined : { folder: options.cache } },
  );
}

async function outcomeOf(
  town: Town,
  { threads, signal, onProgress, cache, queue: address }: StudyOptions,
): Promise<Outcome> {
  const notebook = town.events && cache !== undefined ? await notebookIn(cache, town.study) : undefined;
  const queue = address === undefined ? undefined : await openQueue(address);
  try {
    const outcome = await runTown(town, { threads, signal, onProgress, queue, notebook });
    await notebook?.discard();
    return outcome;
  } finally {
    queue?.close();
  }
}

/**
 * Runs every analysis that a study has data for. The study is the path of its file, or the same content as an object.
 * Bad input rejects with an `InputError`.
 *
 * @example
 * const results = await runStudy('study.yaml', { set: { 'earthquake.source.mw': 7 } });
 * await results.write('results');
 */
export async function runStudy(study: string | StudySettings, options: StudyOptions = {}): Promise<StudyResults> {
  const town = await townOf(study, options);
  const outcome = await outcomeOf(town, options);
  const tableNames = outcome.tables.map(({ name }) => name);
  const tableNamed = (name: string): Table => {
    if (tableNames.includes(name)) return outcome.tables[tableNames.indexOf(name)];
    throw inputError('table', `The results have no table ${quote(name)}.`, suggest(name, tableNames));
  };
  return {
    summary: outcome.summary,
    tableNames,
    rows: (name) => Array.from({ length: tableNamed(name).rowCount }, (_, row) => rowOf(tableNamed(name), row)),
    graph(network) {
      const topology = new Map([
        ['streets', town.streets?.network],
        ['water', town.water?.mains.network],
        ['highways', town.highways?.roads.network],
      ]).get(network);
      if (!topology)
        throw inputError('network', `The study has no network ${quote(network)}.`, 'Name one that it has.');
      const [nodes, links] = NETWORK_TABLES[network].map((name) => (name === undefined ? undefined : tableNamed(name)));
      return graphOfTopology(
        topology,
        (node) => (nodes ? rowOf(nodes, node) : {}),
        (link) => (links ? rowOf(links, link) : {}),
      );
    },
    write: (folder) => writeResults(outcome, folder, options.signal),
  };
}

/**
 * The usual route, the most reliable one and substitutes, as GeoJSON. It is what `tsunagi route` prints.
 *
 * @example await findRoutes('study.yaml', { from: 'City Hospital', to: [139.78, 35.74], closed: ['B-12'] });
 */
export async function findRoutes(
  study: string | StudySettings,
  question: RouteQuestion,
  options: Omit<StudyOptions, 'queue' | 'precision'> = {},
): Promise<RouteAnswer> {
  const { threads, signal, onProgress } = options;
  const { run } = await startRun(await townOf(study, options), { threads, signal, onProgress });
  return answerRoute(await routingOf(run), question);
}

import { createWriteStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { csvChunks, needsByteOrderMark } from '../formats/writers/csv.js';
import { geojsonChunks } from '../formats/writers/geojson.js';
import { writeGeoPackage } from '../formats/writers/geopackage.js';
import type { Problem } from '../problems/input-error.js';
import { reportChunks } from './report.js';
import { checkFolder, fingerprint, type Manifest, replaceResults, SUMMARY_FILE } from './results-folder.js';
import type { Outcome } from './run.js';
import type { StudySettings } from './schema.js';

export const REPORT_FILE = 'report.html';
const GEOPACKAGE_FILE = 'results.gpkg';

/** Refuses a folder before the work is done, if the results could not go there afterwards. */
export function checkResultsFolder(folder: string, { buildings, streets }: StudySettings): Promise<void> {
  const tables = ['repairs', ...(buildings ? ['buildings'] : []), ...(streets ? ['street_links', 'street_nodes'] : [])];
  const files = tables.flatMap((name) => [`${name}.csv`, `${name}.geojson`]);
  return checkFolder(folder, [SUMMARY_FILE, REPORT_FILE, GEOPACKAGE_FILE, ...files]);
}

/** Writes every table, the summary and the report. Gives a warning for each changed file that was moved aside. */
export async function writeResults(outcome: Outcome, folder: string, signal?: AbortSignal): Promise<Problem[]> {
  const { summary, tables, town } = outcome;
  await checkResultsFolder(folder, town.study.settings);
  const write = async (staging: string): Promise<void> => {
    const save = (name: string, ...parts: Iterable<string>[]): Promise<void> =>
      pipeline(
        function* () {
          for (const part of parts) yield* part;
        },
        createWriteStream(join(staging, name)),
        { signal },
      );
    for (const table of tables) {
      await save(`${table.name}.csv`, needsByteOrderMark(table) ? ['\ufeff'] : [], csvChunks(table));
      await save(`${table.name}.geojson`, geojsonChunks(table));
    }
    await writeGeoPackage(join(staging, GEOPACKAGE_FILE), tables, signal);
    await save(REPORT_FILE, reportChunks(outcome));
    const files: Manifest = {};
    for (const name of (await readdir(staging)).sort()) files[name] = await fingerprint(join(staging, name));
    await save(SUMMARY_FILE, [`${JSON.stringify({ ...summary, files }, null, 2)}\n`]);
  };
  return replaceResults(folder, write, signal);
}

import { openFile } from '../formats/files/input-file.js';
import { readTraces, type Trace } from '../formats/shaking/records.js';
import { measureRecord } from '../hazard/stations/station-record.js';
import { noFindings } from '../problems/findings.js';
import { gatherProblems, inputError } from '../problems/input-error.js';
import { print, printProblems } from './terminal.js';

async function tracesIn(path: string): Promise<Trace[]> {
  const file = await openFile(path, path);
  const traces = await readTraces(file);
  if (traces) return traces;
  throw inputError(
    file.name,
    'This is not a record that can be read.',
    'Give K-NET or KiK-net ASCII, JMA CSV, or PEER AT2.',
  );
}

export async function record(paths: readonly string[]): Promise<void> {
  const findings = noFindings();
  const measures = measureRecord((await gatherProblems(...paths.map((path) => () => tracesIn(path)))).flat(), findings);
  printProblems('Warning', findings.warnings);
  await print([
    JSON.stringify(
      measures,
      (_, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(6)) : value),
      2,
    ),
    '\n',
  ]);
}

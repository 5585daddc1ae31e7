// The buildings are most of a large study's bytes, so a thread reads them while this one reads the rest.
import { stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { BuildingLayer } from '../buildings/buildings.js';
import type { LayerSource } from '../formats/layer.js';
import { packageFile } from '../formats/package-file.js';
import { placeReader, type RowPlaces } from '../formats/row-places.js';
import { addFindings, type Findings } from '../problems/findings.js';
import { InputError, type Problem } from '../problems/input-error.js';
import { ask } from '../simulation/threads.js';

export interface ReadAside {
  findings: Findings;
  layer?: Omit<BuildingLayer, 'placeOf'> & { places: RowPlaces };
  problems?: readonly Problem[];
}

const LEAST_BYTES = 32 * 2 ** 20;

/** Starts to read them, if that is worth a thread. The function that it gives waits for the layer. */
export async function readBuildingsAside(
  source: LayerSource,
  threads = availableParallelism(),
): Promise<((findings: Findings) => Promise<BuildingLayer>) | undefined> {
  const size = (await stat(resolve(source.folder, source.file)).catch(() => undefined))?.size ?? 0;
  if (threads < 2 || size < LEAST_BYTES) return undefined;
  const worker = new Worker(packageFile('dist/reader.js'), { execArgv: [] });
  const answer = ask<ReadAside>(worker, source).finally(() => worker.terminate());
  // A fault waits for the caller, who is reading other files.
  answer.catch(() => undefined);
  return async (findings) => {
    const { layer, problems = [], findings: own } = await answer;
    addFindings(findings, own);
    if (!layer) throw new InputError(problems);
    return { ...layer, placeOf: placeReader(layer.places) };
  };
}

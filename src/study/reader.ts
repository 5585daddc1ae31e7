// The thread of read-aside.ts.
import { once } from 'node:events';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { BUILDING_SCHEMA } from '../buildings/building-schema.js';
import type { LayerSource } from '../formats/layer.js';
import { readLayer } from '../formats/read-layer.js';
import { noFindings } from '../problems/findings.js';
import { InputError } from '../problems/input-error.js';
import type { ReadAside } from './read-aside.js';

const port = parentPort as MessagePort;
const [source] = (await once(port, 'message')) as [LayerSource];
const findings = noFindings();
try {
  const layer = await readLayer(source, BUILDING_SCHEMA, findings);
  const columns = [...Object.values<unknown>({ ...layer.shapes }), ...Object.values(layer.values)].filter((own) =>
    ArrayBuffer.isView(own),
  );
  port.postMessage(
    { findings, layer: { ...layer, placeOf: undefined } },
    columns.map(({ buffer }) => buffer as ArrayBuffer),
  );
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  port.postMessage({ findings, problems: error.problems } satisfies ReadAside);
}

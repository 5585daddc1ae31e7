import { expect } from 'vitest';
import { readLayer } from '../../src/formats/read-layer.js';
import { noFindings } from '../../src/problems/findings.js';
import { scratchFolder } from './scratch.js';

const SHIFT_JIS = new Map();

/** Node decodes Shift_JIS but does not encode it, so the table is made by decoding every pair of bytes. */
export function shiftJis(text) {
  const decoder = new TextDecoder('shift_jis');
  for (let code = SHIFT_JIS.size > 0 ? Infinity : 0x8140; code < 0xfcfc; code++) {
    const character = decoder.decode(Uint8Array.of(code >> 8, code & 255));
    if (character.length === 1 && !SHIFT_JIS.has(character)) SHIFT_JIS.set(character, [code >> 8, code & 255]);
  }
  return Uint8Array.from(
    [...text].flatMap((character) => (character < '\x80' ? character.charCodeAt(0) : SHIFT_JIS.get(character))),
  );
}

/** Reads the first of some files. Values come as plain lists, with null for unknown. */
export async function readFiles(files, schema, source = {}) {
  return readPath(scratchFolder(files), Object.keys(files)[0], schema, source);
}

export async function readPath(folder, file, schema, source = {}) {
  const findings = noFindings();
  const layer = await readLayer(
    { file, folder, key: 'layer', ...source },
    { theme: 'any', geometry: [], attributes: {}, ...schema },
    findings,
  );
  const values = Object.fromEntries(
    Object.entries(layer.values).map(([name, all]) => [
      name,
      Array.from(all, (value) => (Number.isNaN(value) ? null : value)),
    ]),
  );
  return { ...layer, values, xy: [...layer.shapes.xy], findings };
}

export const closeToAll = (values, digits) => values.map((value) => expect.closeTo(value, digits));

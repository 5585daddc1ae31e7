import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as zlib from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { compareText } from '../../math/columns.js';
import { InputError, inputError } from '../../problems/input-error.js';
import { counted, printable } from '../../problems/wording.js';
import { describeSize, LIMITS } from '../limits.js';
import { guessEncoding } from './encodings.js';
import { type InputFile, openFile, refuseLarger, stemOf } from './input-file.js';

/** A zip or a folder. */
export interface Container {
  /** With `/` between folders, sorted, and without the files that operating systems add. */
  paths: string[];
  open(path: string): Promise<InputFile>;
  close(): void;
}

const LITTER = /(^|\/)(__MACOSX\/|\.|~\$)/;

function tooMany(name: string): InputError {
  return inputError(name, `It holds over ${counted(LIMITS.entries, 'file')}.`, 'Name the one file that is needed.');
}

export async function openFolder(folder: string, name: string): Promise<Container> {
  const paths: string[] = [];
  const inner = [''];
  for (const prefix of inner) {
    for (const entry of await readdir(join(folder, prefix), { withFileTypes: true }).catch(() => [])) {
      if (LITTER.test(entry.name)) continue;
      if (entry.isDirectory()) inner.push(`${prefix}${entry.name}/`);
      else paths.push(prefix + entry.name);
    }
    if (paths.length + inner.length > LIMITS.entries) throw tooMany(name);
  }
  return {
    paths: paths.sort(compareText),
    open: (path) => openFile(join(folder, path), `${name.replace(/[/\\]$/, '')}/${path}`),
    close: () => undefined,
  };
}

/** Opens a zip from its path or its bytes. Nothing is unpacked to disk. */
export async function openZip(from: string | Buffer, name: string): Promise<Container> {
  const yauzl = (await import('yauzl')).default;
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await (
    typeof from === 'string' ? yauzl.openPromise(from, options) : yauzl.fromBufferPromise(from, options)
  ).catch((error: unknown) => Promise.reject(brokenZip(name, error)));
  const entries = await entriesOf(zip, name).catch((error: unknown) => {
    zip.close();
    throw brokenZip(name, error);
  });

  function open(path: string): InputFile {
    const entry = entries.get(path) as Entry;
    const entryName = `${name}/${printable(path)}`;
    checkEntry(entry, entryName);
    return {
      name: entryName,
      size: entry.uncompressedSize,
      chunks: () => entryChunks(zip, entry, entryName),
      sibling(extension) {
        const wanted = (stemOf(path) + extension).toLowerCase();
        const found = [...entries.keys()].find((other) => other.toLowerCase() === wanted);
        return Promise.resolve(found).then((other) => (other === undefined ? undefined : open(other)));
      },
    };
  }
  return {
    paths: [...entries.keys()].sort(compareText),
    open: (path) => Promise.resolve(path).then(open),
    close: () => zip.close(),
  };
}

async function entriesOf(zip: ZipFile, name: string): Promise<Map<string, Entry>> {
  if (zip.entryCount > LIMITS.entries) throw tooMany(name);
  const all: Entry[] = [];
  for await (const entry of zip.eachEntry()) all.push(entry);
  // Windows in Japan writes the names in Shift_JIS, and does not say so.
  const names = Buffer.concat(all.flatMap((entry) => [entry.fileNameRaw, Buffer.from('\n')]));
  const decoder = new TextDecoder(guessEncoding(names));
  const named = all.map((entry) => [decoder.decode(entry.fileNameRaw).replaceAll('\\', '/'), entry] as const);
  return new Map(named.filter(([path]) => !path.endsWith('/') && !LITTER.test(path)));
}

function checkEntry(entry: Entry, name: string): void {
  const { uncompressedSize: size, compressedSize } = entry;
  if (entry.isEncrypted()) throw inputError(name, 'It is locked with a password.', 'Unzip it first.');
  refuseLarger(name, size, LIMITS.fileBytes);
  if (size > LIMITS.smallEntryBytes && size > LIMITS.zipExpansion * compressedSize) {
    const cause = `It would unpack to ${describeSize(size)}, over ${LIMITS.zipExpansion} times its packed size.`;
    throw inputError(name, cause, 'If it is real data, unzip it first.');
  }
}

async function* entryChunks(zip: ZipFile, entry: Entry, name: string): AsyncGenerator<Buffer> {
  // Node has this checksum from 20.15.
  const crc32 = zlib.crc32 as typeof zlib.crc32 | undefined;
  let checksum = 0;
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32?.(chunk, checksum) ?? 0;
      yield chunk;
    }
  } catch (error) {
    throw brokenZip(name, error);
  }
  if (crc32 && checksum !== entry.crc32) throw brokenZip(name, new Error('wrong checksum'));
}

function brokenZip(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const detail = printable((error as Error).message.split(/[.:]/)[0].toLowerCase());
  return inputError(name, `The zip is cut off or damaged (${detail}).`, 'Download it again, or unzip it first.');
}

import { isAscii, isUtf8 } from 'node:buffer';
import type { Findings } from '../../problems/findings.js';
import { type InputError, inputError } from '../../problems/input-error.js';
import { quote } from '../../problems/wording.js';
import { encodingNamed, guessEncoding, isPlainJapanese, markedEncoding } from './encodings.js';
import { headOf, type InputFile, openFile, refuseLarger } from './input-file.js';

export interface TextOptions {
  /** As the user stated it. */
  encoding?: string;
  /** How the user can state it, for messages: "set buildings.encoding". */
  howToState?: string;
  findings?: Findings;
}

const SAMPLE_BYTES = 1 << 20;

export function statedEncoding(label: string, place: string): string {
  const encoding = encodingNamed(label);
  if (encoding) return encoding;
  throw inputError(
    place,
    `${quote(label)} is not a known encoding.`,
    'Use utf-8, shift_jis, windows-1252 or the like.',
  );
}

/** Western text cannot be told from other single-byte encodings, nor Japanese from Chinese or Korean by its bytes alone. */
export function warnIfGuessed(
  file: InputFile,
  sample: Uint8Array,
  encoding: string,
  { findings, howToState }: TextOptions,
): void {
  if (encoding === 'utf-8' || (encoding !== 'windows-1252' && isPlainJapanese(sample, encoding))) return;
  const example = /[^\0-\x7f]+/.exec(new TextDecoder(encoding).decode(sample))?.[0] ?? '';
  findings?.warnings.push({
    place: file.name,
    cause:
      encoding === 'windows-1252'
        ? 'The text is not UTF-8 or Shift_JIS, so it was read as Windows-1252.'
        : `The text is not UTF-8, and was read as ${encoding}, which gives ${quote(example)}.`,
    cure: `If names look wrong, ${howToState ?? 'save it as UTF-8'}.`,
  });
}

export function undecodable(place: string, encoding: string, { howToState }: TextOptions): InputError {
  const cure = `If it is in another encoding, ${howToState ?? 'save it as UTF-8'}; otherwise export it again.`;
  return inputError(place, `The text is not valid ${encoding} here.`, cure);
}

async function encodingOf(file: InputFile, options: TextOptions): Promise<string> {
  const head = await headOf(file, 1024);
  const marked = markedEncoding(head);
  if (marked) return marked;
  if (head.includes(0)) {
    throw inputError(file.name, 'This is not a text file.', 'Check that its extension matches its content.');
  }
  if (options.encoding) return statedEncoding(options.encoding, file.name);
  const sample = await sampleUnlessUtf8(file);
  if (!sample) return 'utf-8';
  const declared = encodingNamed(/^<\?xml[^>]*encoding=["']([^"']+)/.exec(head.toString('latin1'))?.[1] ?? '');
  if (declared && !declared.startsWith('utf')) return declared;
  const guess = guessEncoding(sample);
  warnIfGuessed(file, sample, guess, options);
  return guess;
}

/** Nothing if the whole file is UTF-8. Otherwise some of it that is not plain ASCII, starting with the first fault. */
async function sampleUnlessUtf8(file: InputFile): Promise<Buffer | undefined> {
  let rest: Buffer = Buffer.alloc(0);
  let before: Buffer = rest;
  const sample: Buffer[] = [];
  let sampled = 0;
  for await (const chunk of file.chunks()) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    // Cut after a byte that is a whole character in every encoding that we guess.
    const end = bytes.findLastIndex((byte) => byte < 0x40) + 1 || (bytes.length > SAMPLE_BYTES ? bytes.length : 0);
    const whole = bytes.subarray(0, end);
    rest = bytes.subarray(end);
    if (isAscii(whole)) continue;
    if (sampled === 0 && isUtf8(whole)) before = whole;
    else if ((sampled += sample[sample.push(whole) - 1].length) > SAMPLE_BYTES) break;
  }
  return sampled === 0 && isUtf8(rest) ? undefined : Buffer.concat([before, ...sample, rest]);
}

/** The text of a file in pieces, without a byte-order mark and with every line ended by `\n`. */
export async function* textChunks(file: InputFile, options: TextOptions = {}): AsyncGenerator<string> {
  const encoding = await encodingOf(file, options);
  const decoder = new TextDecoder(encoding, { fatal: true });
  let decoded = 0;
  let endedInReturn = false;
  const decode = async (chunk?: Buffer): Promise<string> => {
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw undecodable(`${file.name}, line ${await lineOfFault(file, encoding, decoded)}`, encoding, options);
    }
    decoded += text.length;
    if (text === '') return text;
    if (endedInReturn && text[0] === '\n') text = text.slice(1);
    endedInReturn = text.endsWith('\r');
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  };
  for await (const chunk of file.chunks()) yield await decode(chunk);
  yield await decode();
}

async function lineOfFault(file: InputFile, encoding: string, goodCharacters: number): Promise<number> {
  const decoder = new TextDecoder(encoding);
  let line = 1;
  for await (const chunk of file.chunks()) {
    const text = decoder.decode(chunk, { stream: true });
    const fault = text.indexOf('\ufffd', goodCharacters);
    line += countLines(fault < 0 ? text : text.slice(0, fault));
    if (fault >= 0) break;
    goodCharacters -= text.length;
  }
  return line;
}

/** The number of line ends. */
export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export async function wholeText(file: InputFile, mostBytes: number, options?: TextOptions): Promise<string> {
  refuseLarger(file.name, file.size, mostBytes);
  let text = '';
  for await (const chunk of textChunks(file, options)) text += chunk;
  return text;
}

/** A small text file that a user typed, such as a study file or a list of ids. */
export async function readTextFile(path: string, name: string, mostBytes: number): Promise<string> {
  return wholeText(await openFile(path, name), mostBytes);
}

import { basename } from 'node:path';
import { mean } from '../../math/statistics.js';
import { inputError } from '../../problems/input-error.js';
import { counted, quote } from '../../problems/wording.js';
import { cutOff, type InputFile } from '../files/input-file.js';
import { wholeText } from '../files/text.js';
import { conversion } from '../values/units.js';

/** One component of a strong-motion record. */
export interface Trace {
  file: string;
  station: string;
  /** NaN where the file does not say. */
  lon: number;
  lat: number;
  direction: string;
  isVertical: boolean;
  /** KiK-net's lower sensor. */
  isInBorehole: boolean;
  stepS: number;
  /** With its mean removed. */
  gal: Float64Array;
}

const MOST_BYTES = 64 * 2 ** 20;
const CURE = 'Download the record again.';
const KIK_NET = ['NS', 'EW', 'UD'];

/** The traces of a K-NET, KiK-net, JMA CSV or PEER AT2 file. Undefined if it is none of these. */
export async function readTraces(file: InputFile): Promise<Trace[] | undefined> {
  const lines = (await wholeText(file, MOST_BYTES)).split('\n');
  const read = lines[0].startsWith('Origin Time')
    ? knet
    : /^\s*"?SITE CODE/.test(lines[0])
      ? jma
      : /NPTS/i.test(lines[3] ?? '')
        ? peer
        : undefined;
  return read?.(file, lines).map((trace) => {
    if (!(trace.stepS >= 1e-4 && trace.stepS <= 0.1))
      throw inputError(file.name, 'Its rate of sampling is missing, or not from 10 to 10,000 Hz.', CURE);
    if (trace.gal.length * trace.stepS < 1) throw cutOff(file);
    const offset = mean(trace.gal);
    // JMA writes 0 for a position that it leaves out.
    const isPlaced = Math.abs(trace.lon) <= 180 && Math.abs(trace.lat) <= 90 && (trace.lon !== 0 || trace.lat !== 0);
    return {
      ...trace,
      lon: isPlaced ? trace.lon : NaN,
      lat: isPlaced ? trace.lat : NaN,
      gal: trace.gal.map((value) => value - offset),
    };
  });
}

/** The numbers of each line from `first` on. */
function numbersFrom(file: InputFile, lines: readonly string[], first: number, separator: RegExp): number[][] {
  return lines.slice(first).flatMap((line, i) => {
    const words = line.split(separator).filter((word) => word.trim() !== '');
    const bad = words.find((word) => !(Math.abs(Number(word)) < 1e12));
    if (bad !== undefined)
      throw inputError(`${file.name}, line ${first + i + 1}`, `${quote(bad.trim())} is not a number.`, CURE);
    return words.length > 0 ? [words.map(Number)] : [];
  });
}

function inGal(file: InputFile, values: number[], expected: number, scale: number): Float64Array {
  if (!(values.length >= expected)) {
    throw inputError(file.name, `It has ${counted(values.length, 'sample')}, and its header says ${expected}.`, CURE);
  }
  return Float64Array.from(values, (value) => value * scale);
}

function knet(file: InputFile, lines: string[]): Trace[] {
  const headerLines = lines.slice(0, 40).findIndex((line) => line.startsWith('Memo.')) + 1;
  if (headerLines === 0) throw cutOff(file);
  const header = (label: string): string =>
    lines
      .slice(0, headerLines)
      .find((line) => line.startsWith(label))
      ?.slice(label.length)
      .trim() ?? '';
  const [gal, counts] = header('Scale Factor').split('(gal)/').map(Number);
  if (!(gal > 0 && counts > 0))
    throw inputError(
      file.name,
      `The scale factor ${quote(header('Scale Factor'))} is not like 2000(gal)/8388608.`,
      CURE,
    );
  const hertz = parseFloat(header('Sampling Freq(Hz)'));
  const channel = Number(header('Dir.'));
  const direction = KIK_NET[(channel - 1) % 3] ?? header('Dir.').replace('-', '');
  const values = numbersFrom(file, lines, headerLines, /\s+/).flat();
  return [
    {
      file: file.name,
      station: header('Station Code'),
      lon: parseFloat(header('Station Long.')),
      lat: parseFloat(header('Station Lat.')),
      direction,
      isVertical: direction === 'UD',
      isInBorehole: channel <= 3,
      stepS: 1 / hertz,
      gal: inGal(file, values, Math.round(hertz * parseFloat(header('Duration Time(s)'))), gal / counts),
    },
  ];
}

function jma(file: InputFile, lines: string[]): Trace[] {
  const columnsAt = lines.slice(0, 20).findIndex((line) => /^[\s"]*(NS|EW|UD)[\s"]*[,;\t]/.test(line));
  if (columnsAt < 0) throw inputError(file.name, 'It has no line that names the components NS, EW and UD.', CURE);
  const header = (label: string): string =>
    new RegExp(`${label}[.\\s]*=\\s*([^,;\\t\\n"]*)`).exec(lines.slice(0, columnsAt).join('\n'))?.[1].trim() ?? '';
  if (!/^gal/i.test(header('UNIT')))
    throw inputError(file.name, `Its unit is ${quote(header('UNIT'))}, not gal.`, 'Use the record of acceleration.');
  const directions = lines[columnsAt].match(/NS|EW|UD/g) ?? [];
  const rows = numbersFrom(file, lines, columnsAt + 1, /[,;\t]/);
  const odd = rows.findIndex((row) => row.length !== directions.length);
  if (odd >= 0)
    throw inputError(`${file.name}, sample ${odd + 1}`, `It does not have ${directions.length} numbers.`, CURE);
  const place = {
    lon: parseFloat(header('LON')),
    lat: parseFloat(header('LAT')),
    stepS: 1 / parseFloat(header('SAMPLING RATE')),
  };
  return directions.map((direction, i) => ({
    ...place,
    file: file.name,
    station: header('SITE CODE'),
    direction,
    isVertical: direction === 'UD',
    isInBorehole: false,
    gal: Float64Array.from(rows, (row) => row[i]),
  }));
}

function peer(file: InputFile, lines: string[]): Trace[] {
  if (!/ACCEL.*UNITS OF G\b/i.test(lines[2]))
    throw inputError(file.name, `It holds ${quote(lines[2].trim())}, not acceleration in g.`, 'Use the .AT2 file.');
  const [count, stepS] = (lines[3].match(/\d*\.?\d+(e-?\d+)?/gi) ?? []).map(Number);
  const title = lines[1].split(',').map((part) => part.trim());
  const direction = title.length > 1 ? title[title.length - 1] : basename(file.name);
  // Old files leave no space before a minus sign.
  const values = numbersFrom(file, lines, 4, /\s+|(?<=\d)(?=-)/).flat();
  const isVertical = /^(up|ud|dn|dwn|down|v|ver|vert|vertical|[a-z]{0,2}z)\b/i.test(direction);
  const gal = inGal(file, values, count, conversion('g', 'gal')).subarray(0, count);
  return [
    {
      file: file.name,
      station: title.at(-2) ?? '',
      lon: NaN,
      lat: NaN,
      direction,
      isVertical,
      isInBorehole: false,
      stepS,
      gal,
    },
  ];
}

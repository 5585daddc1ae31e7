import { groupBy } from '../../math/columns.js';
import { mean } from '../../math/statistics.js';
import type { Findings } from '../../problems/findings.js';
import { InputError, inputError, type Problem } from '../../problems/input-error.js';
import { quote, suggest } from '../../problems/wording.js';
import { engineText, type EngineText, type InpLine, inpLines, SECTIONS } from './inp-lines.js';

export interface InpNode {
  id: string;
  line: number;
  kind: 'junction' | 'reservoir' | 'tank';
  /** The mean over its patterns. Below 0, it is a well. */
  demandLps: number;
  /** In the file's own coordinates. */
  at?: number[];
}

export interface InpLink {
  id: string;
  line: number;
  kind: 'pipe' | 'pump' | 'valve';
  from: InpNode;
  to: InpNode;
  /** NaN where it has none. */
  lengthM: number;
  diameterMm: number;
  isOneway: boolean;
  /** It is closed, and no control or rule opens it. A pump on standby is not shut. */
  isShut: boolean;
  vertices: number[][];
  tag?: string;
}

/** What is needed of an EPANET model besides its hydraulics, in SI units. */
export interface InpModel {
  file: string;
  nodes: Map<string, InpNode>;
  links: Map<string, InpLink>;
  engine: EngineText;
}

/** Litres a second. With the first five, lengths are in feet and diameters in inches. */
const FLOW_UNITS = {
  CFS: 28.316847,
  GPM: 0.0630902,
  MGD: 43.812636,
  IMGD: 52.616782,
  AFD: 14.27641,
  LPS: 1,
  LPM: 1 / 60,
  MLD: 1e6 / 86_400,
  CMH: 1 / 3.6,
  CMD: 1 / 86.4,
  CMS: 1000,
  SI: 1,
};
const MOST_PROBLEMS = 8;

class Reading {
  readonly problems: Problem[] = [];
  readonly file: string;
  private readonly sections: Map<string, InpLine[]>;

  constructor(file: string, lines: readonly InpLine[]) {
    this.file = file;
    this.sections = groupBy(
      lines.filter(({ words }) => words[0][0] !== '['),
      ({ section }) => section,
    );
  }

  of(section: string): InpLine[] {
    return this.sections.get(section) ?? [];
  }

  /** The last line that sets an option. */
  option(start: RegExp): InpLine | undefined {
    return this.of('OPTI').findLast(({ words }) => start.test(words.join(' ')));
  }

  complain({ number }: InpLine, cause: string, cure: string): void {
    if (this.problems.push({ place: `${this.file}, line ${number}`, cause, cure }) === MOST_PROBLEMS)
      throw new InputError(this.problems);
  }

  number(line: InpLine, at: number, what: string, absent?: number): number {
    const word = line.words[at] as string | undefined;
    const value = word === undefined ? (absent ?? NaN) : Number(word || NaN);
    if (word === undefined && absent === undefined)
      this.complain(line, `${quote(line.words[0])} has no ${what}.`, 'Complete the line.');
    else if (!Number.isFinite(value))
      this.complain(
        line,
        `The ${what} ${quote(word ?? '')} is not a number.`,
        'Correct it; the decimal mark is a point.',
      );
    return value;
  }

  /** Adds a node or a link, unless its id is taken. */
  add<Item extends InpNode | InpLink>(all: Map<string, Item>, line: InpLine, item: Item): void {
    const earlier = all.get(item.id);
    if (earlier)
      this.complain(
        line,
        `The id ${quote(item.id)} is also that of the ${earlier.kind} on line ${earlier.line}.`,
        'Give each its own id.',
      );
    else all.set(item.id, item);
  }
}

export function readInp(file: string, text: string, findings: Findings): InpModel {
  const lines = inpLines(text);
  const reading = new Reading(file, lines);
  for (const line of lines.filter(({ words }) => words[0][0] === '[')) {
    const name = line.words[0].replace(/[[\]]/g, '');
    if (!SECTIONS.includes(name.toUpperCase()) && line.section !== 'TITL')
      reading.complain(line, `EPANET has no section ${quote(name)}.`, suggest(name, SECTIONS));
  }
  const stated = reading.option(/^unit/i);
  const unit = (stated?.words[1] ?? 'GPM').toUpperCase();
  const place = Object.keys(FLOW_UNITS).indexOf(unit);
  if (stated && place < 0)
    reading.complain(stated, `${quote(unit)} is not a unit of flow.`, suggest(unit, Object.keys(FLOW_UNITS)));
  if (!stated) {
    const cause =
      'It states no units, so as in EPANET flows are in US gallons a minute, lengths in feet and diameters in inches.';
    findings.warnings.push({
      place: file,
      cause,
      cure: 'For metres and millimetres, add "Units LPS" under [OPTIONS].',
    });
  }
  const nodes = readNodes(reading, Object.values(FLOW_UNITS)[place]);
  const links = readLinks(reading, nodes, place < 5);
  if (reading.problems.length > 0) throw new InputError(reading.problems);
  if (links.size === 0) throw inputError(file, 'It has no pipes.', 'Check that it is a whole EPANET model.');
  return { file, nodes, links, engine: engineText(lines) };
}

function readNodes(reading: Reading, litresPerUnit: number): InpModel['nodes'] {
  const patterns = new Map(
    [...groupBy(reading.of('PATT'), ({ words }) => words[0])].map(([id, rows]) => [
      id,
      mean(rows.flatMap(({ words }) => words.slice(1).map(Number))),
    ]),
  );
  const multiplier = reading.option(/^demand mult/i);
  const scale = litresPerUnit * (multiplier ? reading.number(multiplier, 2, 'multiplier') : 1);
  const usualPattern = reading.option(/^patt/i)?.words[1] ?? '1';
  const demandOf = (line: InpLine, at: number): number => {
    const factor = patterns.get(line.words[at + 1] ?? usualPattern) ?? 1;
    return reading.number(line, at, 'demand', 0) * scale * (Number.isNaN(factor) ? 1 : factor);
  };
  const nodes: InpModel['nodes'] = new Map();
  for (const [section, kind] of [
    ['JUNC', 'junction'],
    ['RESE', 'reservoir'],
    ['TANK', 'tank'],
  ] as const) {
    for (const line of reading.of(section)) {
      // A tank with no more than a head and a pattern is a reservoir.
      const real = kind === 'tank' && line.words.length < 4 ? 'reservoir' : kind;
      reading.add(nodes, line, {
        id: line.words[0],
        line: line.number,
        kind: real,
        demandLps: kind === 'junction' ? demandOf(line, 2) : 0,
      });
    }
  }
  // The categories of a junction replace the demand on its own line.
  for (const [id, rows] of groupBy(reading.of('DEMA'), ({ words }) => words[0])) {
    const node = nodes.get(id);
    if (node) node.demandLps = rows.reduce((total, line) => total + demandOf(line, 1), 0);
    else if (!/^multiply$/i.test(id))
      reading.complain(rows[0], `There is no junction ${quote(id)}.`, 'Add it under [JUNCTIONS], or remove this line.');
  }
  for (const line of reading.of('COOR')) {
    const node = nodes.get(line.words[0]);
    if (node) node.at = [reading.number(line, 1, 'x'), reading.number(line, 2, 'y')];
  }
  return nodes;
}

function readLinks(reading: Reading, nodes: InpModel['nodes'], isUs: boolean): InpModel['links'] {
  const links: InpModel['links'] = new Map();
  for (const [section, kind] of [
    ['PIPE', 'pipe'],
    ['PUMP', 'pump'],
    ['VALV', 'valve'],
  ] as const) {
    for (const line of reading.of(section)) {
      const [id, ...rest] = line.words;
      const [from, to] = [0, 1].map((end) => {
        const name = rest[end] ?? '';
        if (!nodes.has(name))
          reading.complain(
            line,
            `The ${kind} ${quote(id)} ${end === 0 ? 'starts' : 'ends'} at ${quote(name)}, and there is no such node.`,
            'Correct the id, or add the node under [JUNCTIONS].',
          );
        return nodes.get(name);
      });
      const size = (at: number, what: string, factor: number): number => {
        const value = reading.number(line, at, what);
        if (value <= 0) reading.complain(line, `The ${what} of ${quote(id)} is ${value}.`, 'Give one above 0.');
        return Number((value * factor).toPrecision(12));
      };
      const lengthM = kind === 'pipe' ? size(3, 'length', isUs ? 0.3048 : 1) : NaN;
      const diameterMm = kind === 'pump' ? NaN : size(kind === 'pipe' ? 4 : 3, 'diameter', isUs ? 25.4 : 1);
      const status = kind === 'pipe' ? rest.slice(5).join(' ') : '';
      const isOneway = kind === 'pump' || /\bcv/i.test(status) || (kind === 'valve' && /^p[rs]v/i.test(rest[3]));
      if (from && to)
        reading.add(links, line, {
          id,
          line: line.number,
          kind,
          from,
          to,
          lengthM,
          diameterMm,
          isOneway,
          isShut: /\bclosed/i.test(status),
          vertices: [],
        });
    }
  }
  for (const line of reading.of('STAT')) {
    const { words } = line;
    // With three words, the first two are a range of numbered links.
    const named =
      words.length > 2
        ? [...links.values()].filter(({ id }) => +id >= +words[0] && +id <= +words[1])
        : [links.get(words[0])];
    for (const link of named) {
      if (link) setStatus(link, words[words.length - 1], true);
      else reading.complain(line, `There is no link ${quote(words[0])}.`, 'Correct the id, or remove this line.');
    }
  }
  for (const { words } of reading.of('CONT')) setStatus(links.get(words[1]), words[2] ?? '', false);
  let isAction = false;
  for (const { words } of reading.of('RULE')) {
    isAction = /^(then|else)$/i.test(words[0]) || (isAction && /^and$/i.test(words[0]));
    if (isAction) setStatus(links.get(words[2]), words[words.length - 1], false);
  }
  // Stray ids are harmless in these two.
  for (const line of reading.of('VERT'))
    links.get(line.words[0])?.vertices.push([reading.number(line, 1, 'x'), reading.number(line, 2, 'y')]);
  for (const { words } of reading.of('TAGS')) {
    const link = links.get(words[1]);
    if (link && /^link/i.test(words[0])) link.tag = words.slice(2).join(' ');
  }
  return links;
}

function setStatus(link: InpLink | undefined, status: string, isFirst: boolean): void {
  if (!link || link.kind === 'pump') return;
  if (!/^closed/i.test(status)) link.isShut = false;
  else if (isFirst) link.isShut = true;
  // A valve that is held open lets water through both ways.
  if (link.kind === 'valve' && /^open/i.test(status)) link.isOneway = false;
}

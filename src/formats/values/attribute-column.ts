import { GrowingColumn } from '../../math/columns.js';
import { type Findings, noteDefault } from '../../problems/findings.js';
import type { Problem } from '../../problems/input-error.js';
import { counted, listed, quote, suggest } from '../../problems/wording.js';
import { type Attribute, type LayerSource, settingOf } from '../layer.js';
import { attributeMatcher, type ColumnMatch, statedField } from './column-names.js';
import { type DecimalMark, markShownBy, writtenNumber } from './numbers.js';
import { Fault, type Notation, type Reading, valueReader } from './read-value.js';
import { cellText, narrow, plainValue, POINTED_WHOLE } from './spelling.js';
import { unitNamed, unitsLike } from './units.js';

interface Candidate extends ColumnMatch {
  column: string;
  number: number;
}

/** What is known once the whole file has been read. */
export interface Circumstances {
  placeOf: (row: number) => string;
  /** The file's name, and the names of all its columns. */
  name: string;
  columns: readonly string[];
  /** The decimal mark to assume where the column itself does not show it. */
  mark?: DecimalMark;
  /** Anyone may have typed the values, as in OSM, so a bad one is unknown and not an error. */
  lenient: boolean;
  findings: Findings;
  problems: Problem[];
}

const MOST_PROBLEMS = 8;
const MOST_REMEMBERED = 1 << 16;

/** Gathers the cells of one attribute row by row, and reads them together, since one cell can explain another. */
export class AttributeColumn {
  private readonly source: LayerSource;
  private readonly name: string;
  private readonly attribute: Attribute;
  private readonly match: (column: string) => ColumnMatch | undefined;
  private readonly candidates: Candidate[] = [];
  private count = 0;
  /** Both are by row, up to the last that has a cell. The origin is the number of its column among those met. */
  private readonly cells: unknown[] = [];
  private readonly origins = new GrowingColumn(Uint16Array);
  private readonly met: Candidate[] = [];

  constructor(source: LayerSource, name: string, attribute: Attribute) {
    this.source = source;
    this.name = name;
    this.attribute = attribute;
    this.match = attributeMatcher(source, name, attribute);
  }

  wants(column: string): boolean {
    return this.match(column) !== undefined;
  }

  /** Called once for each column of the file, before the first row that has it. */
  meet(column: string): void {
    const match = this.match(column);
    if (!match) return;
    this.met.push({ ...match, column, number: this.met.length });
    this.candidates.push(this.met[this.met.length - 1]);
    this.candidates.sort((a, b) => a.rank - b.rank || (a.column < b.column ? -1 : 1));
  }

  /** Keeps the row's first cell that is not empty, among the columns that may hold the attribute. */
  add(properties: Record<string, unknown>): void {
    const row = this.count++;
    for (const { column, number } of this.candidates) {
      const cell = properties[column];
      if (cell === undefined || cell === null || (typeof cell === 'string' && cell.trim() === '')) continue;
      while (this.cells.length <= row) {
        this.cells.push(this.cells.length === row ? cell : undefined);
        this.origins.push(number);
      }
      return;
    }
  }

  private originOf(row: number): Candidate | undefined {
    return this.cells[row] === undefined ? undefined : this.met[this.origins.values[row]];
  }

  /** The columns that hold it, most trusted first. */
  columns(): string[] {
    return this.candidates.map(({ column }) => column);
  }

  finish(at: Circumstances): { values: Float64Array | (string | null)[]; defaulted?: Uint8Array } {
    const { attribute, source, name } = this;
    const readings = this.readAll(at);
    const defaulted = this.fillDefault(readings, at);
    if (statedField(source, name).from !== undefined || (attribute.required && !defaulted)) this.requireColumn(at);
    if (attribute.required && this.candidates.length > 0) {
      readings.forEach((reading, row) => (readings[row] = reading ?? new Fault('This cell is empty.', 'Fill it in.')));
    }
    this.reportFaults(readings, at);
    if (attribute.type === 'number' || attribute.type === 'year') {
      const values = new Float64Array(readings.length);
      readings.forEach((reading, row) => (values[row] = typeof reading === 'number' ? reading : NaN));
      return { values, defaulted };
    }
    const values = readings.map((reading) => (reading instanceof Fault ? null : (reading as string | null)));
    // A column of whole numbers with a gap in it comes out of pandas and many a GIS as 5.0, 6.0.
    if (values.every((text) => text === null || POINTED_WHOLE.test(text)))
      values.forEach((text, row) => (values[row] = text?.slice(0, -2) ?? null));
    if (attribute.type === 'text' && attribute.unique) this.requireUnique(values, at);
    return { values, defaulted };
  }

  private readAll(at: Circumstances): Reading[] {
    const read = valueReader(this.attribute);
    const statedUnit = this.statedUnit(at);
    const mark = this.source.decimal ?? this.markShown() ?? at.mark;
    const mapped = new Map<string, Reading>();
    for (const [written, meaning] of Object.entries(this.source.values?.[this.name] ?? {})) {
      mapped.set(plainValue(written), this.readSetting(meaning, `values.${this.name}.${written}`, at));
    }
    const readers = this.met.map((candidate) => {
      const notation: Notation = { unit: statedUnit ?? candidate.unit, mark };
      const remembered = new Map<unknown, Reading>();
      return (cell: unknown): Reading => {
        // A column with this many different cells seldom repeats one.
        const remembers = remembered.size < MOST_REMEMBERED;
        let reading = remembers ? remembered.get(cell) : undefined;
        if (reading !== undefined) return reading;
        reading = mapped.size > 0 ? mapped.get(plainValue(cell)) : undefined;
        if (reading === undefined) reading = read(cell, notation);
        if (remembers) remembered.set(cell, reading);
        return reading;
      };
    });
    const readings = new Array<Reading>(this.count).fill(null);
    this.cells.forEach((cell, row) => cell !== undefined && (readings[row] = readers[this.origins.values[row]](cell)));
    return readings;
  }

  private statedUnit({ problems }: Circumstances): Notation['unit'] {
    const stated = statedField(this.source, this.name).unit;
    if (stated === undefined) return undefined;
    const unit = unitNamed(stated);
    const usable = this.attribute.type === 'number' && this.attribute.unit ? unitsLike(this.attribute.unit) : [];
    if (unit && usable.includes(unit)) return unit;
    problems.push({
      place: settingOf(this.source, `fields.${this.name}.unit`),
      cause: `${quote(stated)} is not a unit of ${this.name}.`,
      cure: usable.length > 0 ? `Use one of: ${usable.join(', ')}.` : 'Remove it.',
    });
    return undefined;
  }

  private markShown(): DecimalMark | undefined {
    if (this.attribute.type !== 'number') return undefined;
    for (const cell of this.cells) {
      const mark = typeof cell === 'string' && /[.,]/.test(cell) && markShownBy(writtenNumber(narrow(cell)));
      if (mark) return mark;
    }
    return undefined;
  }

  /** A value that the study file gives, which is in the attribute's own unit. */
  private readSetting(value: unknown, key: string, { problems }: Circumstances): Reading {
    const reading = valueReader(this.attribute)(value, { mark: '.' });
    if (!(reading instanceof Fault)) return reading;
    problems.push({ place: settingOf(this.source, key), cause: reading.cause, cure: reading.cure ?? 'Correct it.' });
    return null;
  }

  private fillDefault(readings: Reading[], at: Circumstances): Uint8Array | undefined {
    const { source, name } = this;
    if (source.defaults?.[name] === undefined) return undefined;
    const value = this.readSetting(source.defaults[name], `defaults.${name}`, at);
    const defaulted = Uint8Array.from(readings, (reading) => Number(reading === null));
    defaulted.forEach((isDefault, row) => isDefault && (readings[row] = value));
    noteDefault(at.findings, {
      layer: source.key ?? source.file,
      attribute: name,
      count: defaulted.reduce((sum, flag) => sum + flag, 0),
      total: readings.length,
      filled_with: `the study's default, ${cellText(value)}`,
    });
    return defaulted;
  }

  private requireColumn(at: Circumstances): void {
    if (this.candidates.length > 0) return;
    const { from } = statedField(this.source, this.name);
    const setting = settingOf(this.source, `fields.${this.name}`);
    const naming = this.source.key ? `Name the column that holds it in ${setting}.` : 'Rename or add it.';
    at.problems.push({
      place: at.name,
      cause: `There is no column ${quote(from ?? this.name)}${from === undefined ? '' : `, which ${setting} names`}.`,
      cure: from === undefined ? `${naming} The columns are ${listed(at.columns, 12)}.` : suggest(from, at.columns),
    });
  }

  private reportFaults(readings: readonly Reading[], at: Circumstances): void {
    const { attribute, source, name } = this;
    const faults = new Map<string, { fault: Fault; row: number; count: number }>();
    let total = 0;
    readings.forEach((fault, row) => {
      if (!(fault instanceof Fault)) return;
      total++;
      const seen = faults.get(fault.cause);
      if (seen) seen.count++;
      else faults.set(fault.cause, { fault, row, count: 1 });
    });
    if (total === 0) return;
    const columnOf = (row: number): string => quote((this.originOf(row) ?? this.candidates[0]).column);
    const mapping = `what it means in ${settingOf(source, `values.${name}`)}`;
    if (at.lenient || attribute.othersAreUnknown) {
      const worst = [...faults.values()].sort((a, b) => b.count - a.count || (a.fault.cause < b.fault.cause ? -1 : 1));
      const examples = listed(
        worst.map(({ row }) => cellText(this.cells[row])),
        attribute.type === 'choice' ? 25 : 5,
      );
      at.findings.warnings.push({
        place: `${at.name}, column ${columnOf(worst[0].row)}`,
        cause: `The ${name} of ${counted(total, 'row')} is not understood (${examples}) and counts as unknown.`,
        cure: `To use such a value, say ${mapping}.`,
      });
      return;
    }
    for (const { fault, row, count } of [...faults.values()].slice(0, MOST_PROBLEMS)) {
      const setting = fault.outOfRange ? `its unit in ${settingOf(source, `fields.${name}.unit`)}` : mapping;
      const canMap = source.key && this.originOf(row) && (attribute.type === 'choice' || !fault.cure);
      const cure = [fault.cure ?? 'Correct it.', ...(canMap ? [`Or state ${setting}.`] : [])].join(' ');
      const others = count > 1 ? ` The same goes for ${counted(count - 1, 'other row')}.` : '';
      at.problems.push({ place: `${at.placeOf(row)}, column ${columnOf(row)}`, cause: fault.cause + others, cure });
      total -= count;
    }
    if (total > 0) {
      const cause = `The ${name} of ${counted(total, 'more row')} cannot be used.`;
      at.problems.push({ place: at.name, cause, cure: 'Correct those above, then check again.' });
    }
  }

  private requireUnique(values: readonly (string | null)[], at: Circumstances): void {
    const firstRow = new Map<string, number>();
    let repeats = 0;
    values.forEach((value, row) => {
      if (value === null) return;
      const first = firstRow.get(value);
      if (first === undefined) firstRow.set(value, row);
      else if (++repeats <= MOST_PROBLEMS) {
        const other = this.source.key
          ? `, or name another column in ${settingOf(this.source, `fields.${this.name}`)}`
          : '';
        at.problems.push({
          place: at.placeOf(row),
          cause: `The ${this.name} ${quote(value)} is also that of ${at.placeOf(first)}.`,
          cure: `Give each row its own${other}.`,
        });
      }
    });
    if (repeats <= MOST_PROBLEMS) return;
    const cause = `${counted(repeats - MOST_PROBLEMS, 'more row')} repeat an earlier ${this.name}.`;
    at.problems.push({ place: at.name, cause, cure: 'Give each row its own.' });
  }
}

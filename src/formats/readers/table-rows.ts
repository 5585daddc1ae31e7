import { InputError, inputError, type Problem } from '../../problems/input-error.js';
import { counted, quote } from '../../problems/wording.js';
import { LIMITS } from '../limits.js';
import { markShownBy, writtenNumber } from '../values/numbers.js';
import { cellText, narrow, plainName } from '../values/spelling.js';
import { type FileFacts, noProperties, type ReadRequest, type Row } from './reader.js';
import { positionRanks, type TableGeometry, tableGeometry } from './table-geometry.js';

type Cells = readonly unknown[];

/** The header is sought among this many rows. */
export const OPENING_ROWS = 60;
const MOST_PROBLEMS = 8;

const filledCount = (cells: Cells): number => cells.filter((cell) => cellText(cell) !== '').length;

/** The row that names the most wanted columns or, if none names any, the first that is as full as most. */
export function findHeader(rows: readonly Cells[], request: ReadRequest): { index: number; known: number } {
  const ranks = Object.values(positionRanks(request.source));
  const isKnown = (name: string): boolean =>
    name !== '' && name.length < 200 && (request.wants(name) || ranks.some((rank) => rank(name) !== undefined));
  const known = rows.map((cells) => new Set(cells.slice(0, LIMITS.columns).map(cellText).filter(isKnown)).size);
  const most = Math.max(0, ...known);
  if (most > 0) return { index: known.indexOf(most), known: most };
  const filled = rows.map(filledCount);
  const usual = filled.toSorted((a, b) => a - b)[filled.length >> 1];
  return { index: filled.findIndex((count) => count >= usual), known: 0 };
}

/** Turns the rows of a CSV file or a sheet into rows of a layer, past titles, notes and empty rows. */
export class TableRows {
  private readonly name: string;
  private readonly request: ReadRequest;
  private readonly emit: (row: Row) => void;
  private opening: { cells: Cells; at: number }[] | undefined = [];
  private header: string[] = [];
  private wanted: number[] = [];
  private geometry?: TableGeometry;
  private mark?: FileFacts['mark'];
  private readonly problems: Problem[] = [];
  private readonly notes: number[] = [];
  private readonly shortRows: number[] = [];
  private isFirst = true;

  constructor(name: string, request: ReadRequest, emit: (row: Row) => void) {
    this.name = name;
    this.request = request;
    this.emit = emit;
  }

  /** `at` is the row's number as a spreadsheet shows it. */
  add(cells: Cells, at: number): void {
    if (cells.length > LIMITS.columns) {
      const cause = `The row has more than ${counted(LIMITS.columns, 'column')}.`;
      throw inputError(`${this.name}, row ${at}`, cause, 'Check that each row ends with a line break.');
    }
    if (cells.every((cell) => cellText(cell) === '')) return;
    if (!this.opening) this.take(cells, at);
    else if (this.opening.push({ cells, at }) === OPENING_ROWS) this.start(this.opening);
  }

  /** `endsMidRow` is the last row's number, if no line break follows it. */
  finish(endsMidRow?: number): FileFacts {
    if (this.opening) this.start(this.opening);
    const { name, shortRows, notes, problems } = this;
    if (shortRows.length === 1 && shortRows[0] === endsMidRow) {
      const cause = 'The last row lacks cells, so the file seems to be cut off.';
      problems.push({
        place: `${name}, row ${endsMidRow}`,
        cause,
        cure: 'Complete the row, or export the file again.',
      });
    }
    if (problems.length > 0) throw new InputError(problems);
    const warn = (rows: number[], what: string, cure: string): void => {
      if (rows.length === 0) return;
      const cause = `${rows.length === 1 ? 'This row' : `This and ${counted(rows.length - 1, 'other row')}`} ${what}.`;
      this.request.findings.warnings.push({ place: `${name}, row ${rows[0]}`, cause, cure });
    };
    warn(shortRows, 'had fewer cells than the header; the last ones count as empty', 'Check that no cell slipped.');
    warn(notes, 'looked like a note or a total, and did not count as data', 'If it is data, complete it.');
    return { crs: this.geometry?.crs, namedXy: this.geometry?.namedXy, mark: this.mark };
  }

  private start(opening: { cells: Cells; at: number }[]): void {
    this.opening = undefined;
    if (opening.length === 0) return;
    const { request } = this;
    const rows = opening.map(({ cells }) => cells);
    const { index } = findHeader(rows, request);
    const body = rows.slice(index + 1);
    const header = (this.header = rows[index].map(cellText));
    while (header.at(-1) === '') header.pop();
    this.wanted = header.flatMap((column, i) => (column !== '' && request.wants(column) ? [i] : []));
    const names = this.wanted.map((i) => plainName(header[i]));
    const repeated = this.wanted.find((_, k) => names.indexOf(names[k]) < k);
    if (repeated !== undefined) {
      const cause = `Two columns are named ${quote(header[repeated])}.`;
      throw inputError(`${this.name}, row ${opening[index].at}`, cause, 'Rename or remove one of them.');
    }
    const marks = body.flat().map((cell) => typeof cell === 'string' && markShownBy(writtenNumber(narrow(cell))));
    const [dots, commas] = ['.', ','].map((mark) => marks.filter((shown) => shown === mark).length);
    this.mark = dots === commas ? undefined : dots > commas ? '.' : ',';
    if (request.needsGeometry) {
      this.geometry = tableGeometry(request.source, header, body, request.source.decimal ?? this.mark ?? '.');
    }
    for (const { cells, at } of opening.slice(index + 1)) this.take(cells, at);
  }

  private take(cells: Cells, at: number): void {
    const { header } = this;
    const first = cellText(cells[0]);
    if (first === header[0] && header.every((column, i) => cellText(cells[i]) === column)) return;
    if (
      /^(#\s|※|注|出典|資料|(notes?|source)\s*:|(grand )?total$|(合|総|小)\s*計$)/i.test(first) &&
      this.isAside(cells, first)
    ) {
      this.notes.push(at);
      return;
    }
    if (cells.length < header.length) this.shortRows.push(at);
    if (cells.length > header.length && filledCount(cells.slice(header.length)) > 0) {
      const cause = `The row has ${counted(cells.length, 'cell')}, and the header has ${header.length}.`;
      return this.complain(
        `row ${at}`,
        cause,
        'Put quotes around any value that holds the separator, or name the column.',
      );
    }
    const properties = noProperties();
    // The first row carries every column, so that a message can list them.
    if (this.isFirst) for (const column of header) if (column !== '') properties[column] = null;
    this.isFirst = false;
    for (const i of this.wanted) properties[header[i]] = cells[i];
    const geometry = this.geometry?.of(cells);
    if (geometry && 'fault' in geometry) {
      return this.complain(`row ${at}, column ${quote(geometry.column)}`, geometry.fault.cause, 'Correct it.');
    }
    this.emit({ at, properties, geometry });
  }

  /** A note stands alone in its row. A total is no id, but "Total" may be a name if its row is full. */
  private isAside(cells: Cells, first: string): boolean {
    return (
      /^(合|総|小)\s*計$/.test(first) ||
      filledCount(cells) < (/total$/i.test(first) ? this.header.length : Math.min(2, this.header.length))
    );
  }

  private complain(where: string, cause: string, cure: string): void {
    this.problems.push({ place: `${this.name}, ${where}`, cause, cure });
    if (this.problems.length === MOST_PROBLEMS) throw new InputError(this.problems);
  }
}

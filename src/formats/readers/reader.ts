import type { Geometry } from 'geojson';
import type { InputFile } from '../files/input-file.js';
import type { TextOptions } from '../files/text.js';
import type { EpanetFacts, LayerSource, Theme } from '../layer.js';
import type { Findings } from '../../problems/findings.js';
import type { DecimalMark } from '../values/numbers.js';

/** One row of a file, as the file has it. */
export interface Row {
  /** Its number, counted as the user's own program counts, or its own name, such as `way 4711`. */
  at: number | string;
  properties: Record<string, unknown>;
  /** Not yet checked, and in the file's own coordinates. */
  geometry?: Geometry | null;
}

export interface ReadRequest extends TextOptions {
  source: LayerSource;
  theme: Theme;
  needsGeometry: boolean;
  /** Whether a column will be used. It tells a header from a title, and other columns need not be decoded. */
  wants(column: string): boolean;
  findings: Findings;
}

/** What a file says about itself. */
export interface FileFacts {
  /** An EPSG code, WKT or a PROJ string. */
  crs?: string;
  /** Positions come from columns named X and Y, which in Japanese survey coordinates are north and east. */
  namedXy?: boolean;
  /** The decimal mark, if the file as a whole shows it; `unclear` if its separator suggests a comma. */
  mark?: DecimalMark | 'unclear';
  credit?: string;
  epanet?: EpanetFacts;
}

export interface Reader {
  /** What the format calls a row. */
  noun: string;
  /** Anyone may have typed the values, so a bad one is unknown and not an error. */
  lenient?: boolean;
  /** The third coordinate of each vertex is the id of its node. */
  nodeIds?: boolean;
  read(file: InputFile, request: ReadRequest, emit: (row: Row) => void): Promise<FileFacts>;
}

const NOTHING: object = Object.create(null) as object;

/** An object for a row's cells, in which a column named `__proto__` or `constructor` is like any other. */
export function noProperties(): Record<string, unknown> {
  // An object with no prototype at all would be a slow dictionary.
  return Object.create(NOTHING) as Record<string, unknown>;
}

import type { Plane } from '../geo/plane.js';
import type { Shapes } from '../geo/shapes.js';
import type { InpModel, InpNode } from './epanet/inp-model.js';
import type { Unit } from './values/units.js';

export type Scalar = string | number | boolean;

/** Where a layer is and how to understand it: the long form of a layer in the study file. */
export interface LayerSource {
  /** As the user wrote it. Messages use this, so results never hold a path of the user's machine. */
  file: string;
  /** The folder that `file` is relative to. */
  folder: string;
  /** The study key that named the layer, such as `streets.network`. Absent for a file given on the command line. */
  key?: string;
  crs?: string;
  /** The file gives its coordinates in the other order than is usual for its format. */
  swap_axes?: boolean;
  encoding?: string;
  decimal?: '.' | ',';
  /** Of a layer that gives one number, such as a raster. */
  unit?: string;
  /** Inside a file that holds several. */
  layer?: string;
  /** Keeps the rows whose column has the value, or one of the values. */
  where?: Record<string, Scalar | Scalar[]>;
  /** For an attribute, the column that holds it and the unit of its bare numbers. */
  fields?: Record<string, string | { from?: string; unit?: string }>;
  /** For an attribute, what each value in the file stands for. Null means unknown. */
  values?: Record<string, Record<string, Scalar | null>>;
  /** For an attribute, its value in rows that state none. */
  defaults?: Record<string, Scalar>;
  /** Where to put an EPANET model whose coordinates are schematic. */
  place?: Placement;
  /** Another file, whose columns are added to the rows that have the same id. */
  join?: JoinSource;
}

/** The middle of a drawing, its scale, and how far to turn it clockwise. By default the scale follows from stated lengths. */
export interface Placement extends Plane {
  metres_per_unit?: number;
  turn_deg?: number;
}

export interface EpanetFacts extends InpModel {
  /** Its coordinates are no real ones. */
  isSchematic: boolean;
  /** The nodes that have no coordinates, and were set beside a neighbour. */
  undrawn: InpNode[];
}

export interface JoinSource extends Pick<LayerSource, 'file' | 'encoding' | 'layer'> {
  /** The column that both files have, or the layer's column and the joined file's. By default, the id of each. */
  on?: string | [string, string];
}

/** The study key of one of a layer's settings, for messages: `buildings.crs`. */
export function settingOf({ key }: LayerSource, setting: string): string {
  return key ? `${key}.${setting}` : `--${setting.replace('_', '-')}`;
}

interface AttributeBase {
  /** Other column names that hold it, most trusted first. Case, character width, spaces and `_` are ignored. */
  names?: readonly string[];
  /** Every row must state it. */
  required?: boolean;
  /** A value that is not understood is an error, unless this makes it unknown with a warning that lists such values. */
  othersAreUnknown?: boolean;
}

/** Free text, trimmed. With `unique`, two rows with one value are an error that names both. */
export interface TextAttribute extends AttributeBase {
  type: 'text';
  unique?: boolean;
}

/** A number within limits. With a `unit`, values written in another unit are converted to it. */
export interface NumberAttribute extends AttributeBase {
  type: 'number';
  unit?: Unit;
  min?: number;
  max?: number;
  /** Zero stands for unknown, as it does for a height or a width in most registers. */
  zeroIsUnknown?: boolean;
  /** Reads a notation of its own trade, from narrowed text. Undefined leaves the cell as it is. */
  respell?: (text: string) => string | number | undefined;
}

/** A calendar year, from a number, a date or a Japanese era year. */
export interface YearAttribute extends AttributeBase {
  type: 'year';
}

/** One of a few classes, each with the spellings that mean it. */
export interface ChoiceAttribute extends AttributeBase {
  type: 'choice';
  choices: Readonly<Record<string, readonly string[]>>;
  /** Spellings that say nothing about the class. */
  unknown?: readonly string[];
}

export type Attribute = TextAttribute | NumberAttribute | YearAttribute | ChoiceAttribute;
export type Attributes = Readonly<Record<string, Attribute>>;

export type Theme = 'buildings' | 'streets' | 'places' | 'any';
export type GeometryKind = 'point' | 'line' | 'polygon';

/** What an analysis wants from a layer. Columns that no attribute names are not kept. */
export interface LayerSchema<A extends Attributes = Attributes> {
  /** What the rows are. It picks the right objects from a file that holds several kinds, such as OSM. */
  theme: Theme;
  /** The kinds of geometry that can be used; empty for a plain table. */
  geometry: readonly GeometryKind[];
  attributes: A;
}

/** Unknown is NaN among numbers and null among text. */
export type AttributeValues<A extends Attribute> = A extends ChoiceAttribute
  ? (Extract<keyof A['choices'], string> | null)[]
  : A extends TextAttribute
    ? (string | null)[]
    : Float64Array;

/** The rows of one input, with the attributes that its schema asked for. */
export interface Layer<A extends Attributes> {
  source: LayerSource;
  count: number;
  /** In degrees of WGS 84. Every row has a usable shape, unless the schema is for a plain table. */
  shapes: Shapes;
  values: { [Name in keyof A]: AttributeValues<A[Name]> };
  /** For each attribute that `source.defaults` filled, 1 in the rows that it filled. */
  defaulted: { [Name in keyof A]?: Uint8Array };
  /** For each attribute, the columns of the file that hold it. */
  columns: { [Name in keyof A]: string[] };
  /** Where the middle of the layer would lie with its axes swapped, to explain a layer that is in the wrong place. */
  centreIfSwapped?: Plane;
  /** For OSM, the node id of each vertex: lines meet where they share a node, and nowhere else. */
  vertexIds?: Float64Array;
  /** For an EPANET model, what it has besides its links. */
  epanet?: EpanetFacts;
  /** Credit that the format itself implies, such as "© OpenStreetMap contributors". */
  credit?: string;
  /** The place of a row for a message: `roads.csv, row 12` or `roads.osm, way 4711`. */
  placeOf: (row: number) => string;
}

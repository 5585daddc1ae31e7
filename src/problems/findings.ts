import type { Problem } from './input-error.js';

/** One kind of change made to an input layer, with how often it was made. */
export interface Repair {
  /** The study key of the layer, such as `streets.network`. */
  layer: string;
  /** What was done, in words that read well before a count: "Sidewalks merged into their street". */
  action: string;
  count: number;
}

/** One repair or doubt, at its place on the map. */
export interface Mark {
  layer: string;
  action: string;
  /** The ids of the rows concerned. */
  ids: string[];
  /** How far something was moved, or how long it is; NaN where neither applies. */
  distanceM: number;
  lon: number;
  lat: number;
}

/** An attribute that some rows did not state. */
export interface Defaulted {
  /** The study key of the layer. */
  layer: string;
  attribute: string;
  /** Rows that did not state it. */
  count: number;
  /** All rows. */
  total: number;
  /** What was used in its place: "inferred from use, storeys and floor area". */
  filled_with: string;
}

/** What a reader of the results should know about the input. Each stage appends to it. */
export interface Findings {
  warnings: Problem[];
  repairs: Repair[];
  marks: Mark[];
  defaults: Defaulted[];
}

export function noFindings(): Findings {
  return { warnings: [], repairs: [], marks: [], defaults: [] };
}

/** Records a repair, unless it was never made. */
export function noteRepair(findings: Findings, repair: Repair): void {
  if (repair.count > 0) findings.repairs.push(repair);
}

/** Records a repair with its place, and counts it. */
export function noteMark(findings: Findings, mark: Mark): void {
  findings.marks.push(mark);
  const { layer, action } = mark;
  const repair = findings.repairs.find((other) => other.layer === layer && other.action === action);
  if (repair) repair.count++;
  else findings.repairs.push({ layer, action, count: 1 });
}

/** Records a default, unless no row needed it. */
export function noteDefault(findings: Findings, defaulted: Defaulted): void {
  if (defaulted.count > 0) findings.defaults.push(defaulted);
}

export function addFindings(findings: Findings, more: Findings): void {
  for (const kind of ['warnings', 'repairs', 'marks', 'defaults'] as const)
    for (const one of more[kind]) (findings[kind] as unknown[]).push(one);
}

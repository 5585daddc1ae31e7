import type { Summary } from './summary.js';

/** A table, as the viewer gets it. Booleans are 0 and 1, and unknown is null. */
export interface PackedTable {
  name: string;
  rowCount: number;
  columns: { name: string; type: 'text' | 'boolean' | 'number'; values: (string | number | null)[] }[];
  shapes?: PackedShapes;
}

/** For each row: its number of parts; for each part, its kind and number of vertices; then each vertex's step from the last. */
export interface PackedShapes {
  unitsPerDegree: number;
  steps: number[];
}

/** Everything that the viewer shows. */
export interface ReportData {
  summary: Summary;
  /** West, south, east and north of what the map opens on. */
  view: [number, number, number, number];
  tables: PackedTable[];
  /** The tables that were too large to draw, and are only in the files. */
  leftOut: string[];
  /** For each way of travelling and each crossing, the row of the first link of its route; -1 if it has none. */
  routes: Record<string, Record<'shortest' | 'safest', number[]>>;
  backdrop: Record<string, PackedShapes>;
}

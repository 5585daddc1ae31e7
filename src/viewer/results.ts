import type { PackedShapes, PackedTable, ReportData } from '../study/report-data.js';

export type Position = [number, number];

/** One row's geometry: points, lines, or polygons with their holes. */
export interface Shape {
  kind: 'point' | 'line' | 'polygon';
  /** A point or a line is a list with one entry. */
  parts: Position[][][];
}

const HOLE = 3;
const KINDS = ['point', 'line', 'polygon'] as const;

export function unpackShapes({ steps, unitsPerDegree }: PackedShapes): Shape[] {
  const shapes: Shape[] = [];
  let [x, y] = [0, 0];
  for (let at = 0; at < steps.length;) {
    const shape: Shape = { kind: 'point', parts: [] };
    for (let parts = steps[at++]; parts > 0; parts--) {
      const kind = steps[at++];
      const positions: Position[] = [];
      for (let left = steps[at++]; left > 0; left--)
        positions.push([(x += steps[at++]) / unitsPerDegree, (y += steps[at++]) / unitsPerDegree]);
      if (kind === HOLE) shape.parts[shape.parts.length - 1].push(positions);
      else [shape.kind, shape.parts[shape.parts.length]] = [KINDS[kind], [positions]];
    }
    shapes.push(shape);
  }
  return shapes;
}

/** A result table. A column that it lacks reads as unknown. */
export class Table {
  readonly name: string;
  readonly rowCount: number;
  readonly columns: PackedTable['columns'];
  private readonly packedShapes?: PackedShapes;
  private unpacked?: Shape[];
  private rowsById?: Map<string, number>;

  constructor({ name, rowCount, columns, shapes }: PackedTable) {
    [this.name, this.rowCount, this.columns, this.packedShapes] = [name, rowCount, columns, shapes];
  }

  get shapes(): Shape[] {
    return (this.unpacked ??= this.packedShapes ? unpackShapes(this.packedShapes) : []);
  }

  has(name: string): boolean {
    return this.columns.some((column) => column.name === name);
  }

  numbers(name: string): (row: number) => number {
    const values = this.columns.find((column) => column.name === name)?.values ?? [];
    return (row) => (values[row] as number | null) ?? NaN;
  }

  texts(name: string): (row: number) => string {
    const values = this.columns.find((column) => column.name === name)?.values ?? [];
    return (row) => String(values[row] ?? '');
  }

  rows(): number[] {
    return Array.from({ length: this.rowCount }, (_, row) => row);
  }

  rowOf(id: string): number | undefined {
    this.rowsById ??= new Map(
      this.rows()
        .map(this.texts('id'))
        .map((text, row) => [text, row]),
    );
    return this.rowsById.get(id);
  }
}

export interface Results extends Omit<ReportData, 'tables'> {
  tables: Map<string, Table>;
}

export function resultsOf(data: ReportData): Results {
  return { ...data, tables: new Map(data.tables.map((table) => [table.name, new Table(table)])) };
}

/** The results that the page itself holds, as gzipped JSON in base64. */
export async function embeddedResults(base64: string): Promise<Results> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return resultsOf((await new Response(unzipped).json()) as ReportData);
}

import type { Plane } from '../geo/plane.js';
import { PART, type Shapes } from '../geo/shapes.js';
import { noFindings } from '../problems/findings.js';
import { type Crs, WGS84 } from './crs.js';
import type { Attribute, GeometryKind, LayerSource, Theme } from './layer.js';
import { crsOf } from './place-shapes.js';
import { readRows } from './read-rows.js';
import { ShapeCollector } from './shape-collector.js';
import { attributeMatcher } from './values/column-names.js';

/** What a file holds, found without knowing what it is for. */
export interface Survey {
  source: LayerSource;
  format: string;
  count: number;
  columns: string[];
  /** The commonest kind of geometry, if it has any. */
  geometry?: GeometryKind;
  /** The first rows' shapes, in the file's own coordinates. */
  sample: Shapes;
  /** Absent where the file states none and its coordinates are not degrees. */
  crs?: Crs;
  namedXy: boolean;
  /** An EPANET model that does not say where it lies. */
  isSchematic: boolean;
}

const SAMPLE_ROWS = 20_000;

/** `knows` tells a header row from a title by the names of its columns. */
export async function surveyFile(
  source: LayerSource,
  theme: Theme,
  knows: (column: string) => boolean,
): Promise<Survey> {
  const collector = new ShapeCollector(['point', 'line', 'polygon']);
  const columns = new Set<string>();
  let count = 0;
  const origin = await readRows(
    { source, theme, needsGeometry: true, wants: knows, findings: noFindings() },
    ({ properties, geometry }) => {
      if (count++ >= SAMPLE_ROWS) return;
      collector.add(geometry);
      for (const column in properties) columns.add(column);
    },
  );
  const { shapes: sample } = collector.finish();
  const kinds = { point: PART.point, line: PART.line, polygon: PART.ring };
  const [[geometry, most]] = Object.entries(kinds)
    .map(([name, kind]) => [name as GeometryKind, sample.partKind.filter((one) => one === kind).length] as const)
    .sort((a, b) => b[1] - a[1]);
  const stated = crsOf(source, origin.crs);
  const isDegrees = sample.xy.every((value) => Math.abs(value) <= 180);
  const crs = stated && !stated.inDegrees ? stated : isDegrees ? (stated ?? WGS84) : undefined;
  return {
    source,
    format: origin.format,
    count,
    columns: [...columns],
    geometry: most > 0 ? geometry : undefined,
    sample,
    crs: origin.epanet?.isSchematic ? undefined : crs,
    isSchematic: Boolean(origin.epanet?.isSchematic),
    namedXy: Boolean(origin.namedXy),
  };
}

/** The column that would be read as an attribute. */
export function columnFor({ source, columns }: Survey, name: string, attribute: Attribute): string | undefined {
  const match = attributeMatcher(source, name, attribute);
  return columns.filter((column) => match(column)).sort((a, b) => (match(a)?.rank ?? 0) - (match(b)?.rank ?? 0))[0];
}

/** Up to `most` positions spread through the sample, in degrees, if the file were in this system. */
export function placesOf({ sample: { xy }, namedXy }: Survey, crs: Crs, most: number): Plane[] {
  const step = 2 * Math.ceil(xy.length / 2 / most);
  const places: Plane[] = [];
  for (let i = 0; i < xy.length; i += step) {
    const isSwapped = crs.inDegrees ? Math.abs(xy[i + 1]) > 90 : namedXy && crs.isJapanesePlane;
    const position = isSwapped ? Float64Array.of(xy[i + 1], xy[i]) : xy.slice(i, i + 2);
    crs.toWgs84(position);
    places.push({ lon: position[0], lat: position[1] });
  }
  return places;
}

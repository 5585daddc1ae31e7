import type { Plane } from '../geo/plane.js';
import { PART } from '../geo/shapes.js';
import { type Centerlines, centerlinesOf } from '../network/centerlines/centerlines.js';
import { type Findings, noteRepair } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { counted } from '../problems/wording.js';
import type { StreetLayer } from './street-kinds.js';

/** The centre lines of a layer's polygons. Throws if they have none. */
export function centerlinesOfLayer(
  { shapes, source }: Pick<StreetLayer, 'shapes' | 'source'>,
  plane: Plane,
): Centerlines {
  const lines = centerlinesOf(shapes, plane);
  if (lines.ids.length > 0) return lines;
  throw inputError(
    source.file,
    'Its polygons are not shaped like roads.',
    'Check that it is the right file, and its crs.',
  );
}

/** The layer itself if it is mostly lines, and otherwise a layer of the centre lines of its polygons. */
export function asLines(layer: StreetLayer, plane: Plane, findings: Findings): StreetLayer {
  const { shapes, source, count } = layer;
  const polygons = shapes.partStart.subarray(0, count).filter((part) => shapes.partKind[part] !== PART.line).length;
  const isPolygons = polygons > count / 2;
  const unused = isPolygons ? counted(count - polygons, 'line') : counted(polygons, 'polygon');
  if (polygons > 0 && polygons < count) {
    const cause = `It has both lines and polygons, and the ${unused} did not count.`;
    findings.warnings.push({ place: source.file, cause, cure: 'Keep one kind in the file, or choose with where.' });
  }
  if (!isPolygons) return layer;

  const lines = centerlinesOfLayer(layer, plane);
  const links = lines.ids.length;
  noteRepair(findings, {
    layer: source.key ?? source.file,
    action: 'Links drawn along the middle of the polygons',
    count: links,
  });
  const unknown = Object.entries(layer.values).map(([name, values]) => [
    name,
    Array.isArray(values) ? new Array<null>(links).fill(null) : new Float64Array(links).fill(NaN),
  ]);
  const { ids: id, from, to, widthM: width_m } = lines;
  const values = { ...(Object.fromEntries(unknown) as StreetLayer['values']), id, from, to, width_m };
  return { ...layer, count: links, shapes: lines.shapes, values, defaulted: {}, placeOf: () => source.file };
}

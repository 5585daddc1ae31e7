import { boundsOf } from '../geo/bounds.js';
import type { Plane } from '../geo/plane.js';
import type { Shapes } from '../geo/shapes.js';
import { type Findings, noteRepair } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { type Crs, crsNamed, WGS84 } from './crs.js';
import { type LayerSource, settingOf } from './layer.js';
import type { FileFacts } from './readers/reader.js';

/** The system that the study states, or else the file. Undefined if neither does. */
export function crsOf(source: LayerSource, inFile: string | undefined): Crs | undefined {
  const setting = settingOf(source, 'crs');
  if (source.crs !== undefined) return crsNamed(source.crs, setting, 'Give an EPSG code, such as EPSG:6677.');
  return inFile === undefined ? undefined : crsNamed(inFile, source.file, `Give its EPSG code in ${setting}.`);
}

const isLonLat = (lon: number, lat: number): boolean => Math.abs(lon) <= 180.001 && Math.abs(lat) <= 90;

function firstStray(xy: Float64Array, lon = 0): number {
  for (let i = 0; i < xy.length; i += 2) if (!isLonLat(xy[i + lon], xy[i + 1 - lon])) return i / 2;
  return -1;
}

function swap(xy: Float64Array): Float64Array {
  for (let i = 0; i < xy.length; i += 2) [xy[i], xy[i + 1]] = [xy[i + 1], xy[i]];
  return xy;
}

/**
 * Turns the shapes of a file into degrees of WGS 84, in place. Gives where their middle would lie had the axes been
 * the other way round.
 */
export function placeShapes(
  shapes: Shapes,
  source: LayerSource,
  facts: FileFacts,
  { findings, placeOf }: { findings: Findings; placeOf: (row: number) => string },
): Plane | undefined {
  const { xy } = shapes;
  const stated = crsOf(source, facts.crs);
  const crs = stated ?? WGS84;
  const setting = settingOf(source, 'crs');
  if (Boolean(facts.namedXy && crs.isJapanesePlane) !== Boolean(source.swap_axes)) swap(xy);
  const { west, south, east, north } = boundsOf(xy);
  const strayError = (vertex: number, cause: string, cure: string): Error => {
    const part = shapes.vertexStart.findIndex((start) => start > vertex) - 1;
    return inputError(placeOf(shapes.partStart.findIndex((start) => start > part) - 1), cause, cure);
  };

  if (crs.inDegrees && firstStray(xy) >= 0) {
    const vertex = firstStray(xy);
    const position = `${xy[2 * vertex]}, ${xy[2 * vertex + 1]}`;
    if (firstStray(xy, 1) < 0 && Math.min(Math.abs(south), Math.abs(north)) > 90 && north - south < 40) {
      swap(xy);
      const action = 'Rows with latitude and longitude swapped, put right';
      noteRepair(findings, { layer: source.key ?? source.file, action, count: shapes.count });
    } else if (vertex > 0 && isLonLat(xy[0], xy[1]) && Math.max(-west, east, -south, north) < 360) {
      const cure = 'Correct it; latitude and longitude may be swapped in this row.';
      throw strayError(vertex, `The position ${position} is not a longitude and latitude.`, cure);
    } else {
      const though = stated
        ? `${source.crs === undefined ? 'the file' : setting} says degrees`
        : 'no coordinate system is stated';
      const cure = `Set ${setting} to the system of the file, such as EPSG:6677 (Japan plane zone IX) or EPSG:32654 (UTM 54N).`;
      throw strayError(vertex, `The position ${position} looks like metres or feet, not degrees, and ${though}.`, cure);
    }
  }
  if (
    !crs.inDegrees &&
    (firstStray(xy) < 0 || firstStray(xy, 1) < 0) &&
    east - west < 3 &&
    north - south < 3 &&
    Math.abs(west) + Math.abs(south) > 20
  ) {
    const cause = `The coordinates look like degrees, but ${source.crs === undefined ? 'the file' : setting} says metres or feet.`;
    throw inputError(source.file, cause, `Set ${setting} to EPSG:4326.`);
  }

  const swapped = Float64Array.of((south + north) / 2, (west + east) / 2);
  crs.toWgs84(xy);
  crs.toWgs84(swapped);
  if (firstStray(xy) >= 0) {
    throw strayError(
      firstStray(xy),
      'The position lies outside its coordinate system.',
      `Correct it, or check ${setting}.`,
    );
  }
  return isLonLat(swapped[0], swapped[1]) ? { lon: swapped[0], lat: swapped[1] } : undefined;
}

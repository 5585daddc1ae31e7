import { convex } from '@turf/convex';
import { containsPoint } from '../geo/polygons.js';
import { PART, type Shapes, ShapesBuilder } from '../geo/shapes.js';

const BAND_M = 5;

/** Tells whether a point, in metres, lies within the area that the buildings cover: their hull and a margin. */
export function coverageOf({ xy }: Shapes, marginM: number): (x: number, y: number) => boolean {
  // Only the westernmost and easternmost point of each band can shape the hull.
  const bands = new Map<number, number[]>();
  for (let i = 0; i < xy.length; i += 2) {
    const band = Math.floor(xy[i + 1] / BAND_M);
    const ends = bands.get(band);
    if (!ends) bands.set(band, [xy[i], xy[i]]);
    else if (xy[i] < ends[0]) ends[0] = xy[i];
    else if (xy[i] > ends[1]) ends[1] = xy[i];
  }
  const coordinates = [...bands].flatMap(([band, [west, east]]) =>
    [band * BAND_M - marginM, (band + 1) * BAND_M + marginM].flatMap((y) => [
      [west - marginM, y],
      [east + marginM, y],
    ]),
  );
  const builder = new ShapesBuilder();
  builder.part(PART.ring, convex({ type: 'MultiPoint', coordinates })?.geometry.coordinates[0].flat() ?? []);
  builder.endShape();
  const hull = builder.finish();
  return (x, y) => containsPoint(hull, 0, x, y);
}

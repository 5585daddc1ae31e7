import type { Geometry, Position } from 'geojson';
import { LIMITS } from '../limits.js';

/** Geometry from well-known binary. Throws a RangeError that says what is wrong. */
export function parseWkb(bytes: Uint8Array): Geometry {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;

  function geometry(depth: number): Geometry {
    if (depth > LIMITS.nesting) throw new RangeError('it is nested too deep');
    const little = view.getUint8(at++) === 1;
    const whole = (): number => view.getUint32((at += 4) - 4, little);
    const code = whole();
    // Heights and measures are marked by thousands (ISO) or by the top bits (PostGIS).
    const extra = [0, 1, 1, 2][Math.floor((code & 0xffff) / 1000)] + (code >>> 31) + ((code >>> 30) & 1);
    if (Number.isNaN(extra)) throw new RangeError('its type is unknown');
    const point = (): Position => {
      const position = [view.getFloat64(at, little), view.getFloat64(at + 8, little)];
      at += 8 * (2 + extra);
      return position;
    };
    const many = <T>(read: () => T): T[] => {
      const items: T[] = [];
      for (let left = whole(); left > 0; left--) items.push(read());
      return items;
    };
    const type = (code & 0xffff) % 1000;
    if (type === 1) return { type: 'Point', coordinates: point() };
    if (type === 2) return { type: 'LineString', coordinates: many(point) };
    if (type === 3) return { type: 'Polygon', coordinates: many(() => many(point)) };
    // A compound curve (9), multi-curve (11) or multi-surface (12) can be read as long as its parts are straight.
    if ([4, 5, 6, 7, 9, 11, 12].includes(type)) {
      return { type: 'GeometryCollection', geometries: many(() => geometry(depth + 1)) };
    }
    throw new RangeError('it has arcs or solids');
  }
  return geometry(0);
}

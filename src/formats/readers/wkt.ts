import type { Geometry } from 'geojson';

const TYPES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon'];
const DEPTHS = [0, 1, 2, 1, 2, 3];
const HEAD = /^(?:SRID=\d+;\s*)?([A-Z]+?)\s*(?:ZM?|M)?\s*(EMPTY$|\()/i;

/** Geometry from well-known text. Null if it is empty, and undefined if the text is not valid. */
export function parseWkt(text: string): Geometry | null | undefined {
  const head = HEAD.exec(text.slice(0, 80));
  const kind = TYPES.findIndex((type) => type.toUpperCase() === head?.[1].toUpperCase());
  if (!head || kind < 0) return undefined;
  if (head[2] !== '(') return null;
  let body = text.slice(head[0].length - 1);
  // The points of a MULTIPOINT may each have brackets of their own.
  if (TYPES[kind] === 'MultiPoint') body = body.replace(/(?<=[(,]\s{0,9})\(([^()]*)\)/g, '$1');
  const tokens = body.split(/([(),])/).filter((token) => token.trim() !== '');
  let at = 0;

  function read(depth: number): unknown[] | undefined {
    if (depth === 0) {
      const numbers = (tokens[at++] ?? '').trim().split(/\s+/).map(Number);
      return numbers.length >= 2 && numbers.length <= 4 && numbers.every(Number.isFinite) ? numbers : undefined;
    }
    const items: unknown[] = [];
    for (let separator = '('; tokens[at] === separator; separator = ',') {
      at++;
      items.push(read(depth - 1));
    }
    return tokens[at++] === ')' && items.length > 0 && !items.includes(undefined) ? items : undefined;
  }
  const found = read(Math.max(1, DEPTHS[kind]));
  if (!found || at !== tokens.length || (kind === 0 && found.length > 1)) return undefined;
  return { type: TYPES[kind], coordinates: kind === 0 ? found[0] : found } as Geometry;
}

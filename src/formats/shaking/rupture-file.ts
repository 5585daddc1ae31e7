import { resolve } from 'node:path';
import { inputError } from '../../problems/input-error.js';
import { readTextFile } from '../files/text.js';

/** A ShakeMap `rupture.json`, or the `fault.txt` of version 3. */
export interface RuptureFile {
  /** Each runs along a top edge and back along the bottom, as lon, lat and depth in km. A point source has one vertex. */
  outlines: number[][][];
  magnitude?: number;
  rakeDeg?: number;
}

interface Content {
  metadata?: Record<string, unknown>;
  features?: ({ geometry?: { coordinates?: unknown } | null } | null)[];
}

const MOST_BYTES = 8 * 2 ** 20;
const MOST_VERTICES = 5000;
const RAKES = new Map<unknown, number>([
  ['SS', 0],
  ['RS', 90],
  ['NM', -90],
]);
const CURE = 'Use the rupture.json of a ShakeMap.';

/** The lists of positions, however deeply they are nested. */
function outlinesIn(value: unknown, depth = 0): unknown[][] {
  if (!Array.isArray(value) || depth > 4) return [];
  if (typeof value[0] === 'number') return [[value]];
  return Array.isArray(value[0]) && typeof value[0][0] === 'number'
    ? [value as unknown[]]
    : value.flatMap((inner) => outlinesIn(inner, depth + 1));
}

export async function readRuptureFile(folder: string, name: string): Promise<RuptureFile> {
  const text = await readTextFile(resolve(folder, name), name, MOST_BYTES);
  let content: Content;
  if (/^\s*\{/.test(text)) {
    try {
      content = JSON.parse(text) as Content;
    } catch {
      throw inputError(name, 'The JSON is not valid, or is cut off.', CURE);
    }
  } else {
    const rowsOf = (block: string): number[][] =>
      block
        .split('\n')
        .filter((line) => /^\s*[^#\s]/.test(line))
        .map((line) => line.trim().split(/\s+/).map(Number));
    content = { features: [{ geometry: { coordinates: text.split(/^>.*$/m).map(rowsOf) } }] };
  }
  const { metadata: stated, features } = content;
  const { mag, magnitude = mag, mech, rake, depth } = stated ?? {};
  const outlines = (Array.isArray(features) ? features : [])
    .flatMap((feature) => outlinesIn(feature?.geometry?.coordinates))
    .map(
      (outline) =>
        outline.map((vertex) =>
          Array.isArray(vertex) ? ([vertex[0], vertex[1], vertex[2] ?? depth] as unknown[]) : [NaN],
        ) as number[][],
    );
  const isVertex = ([lon, lat, km]: number[]): boolean =>
    [lon, lat, km].every(Number.isFinite) && Math.abs(lon) <= 360 && Math.abs(lat) <= 90 && km > -10 && km < 800;
  if (outlines.length === 0 || outlines.flat().length > MOST_VERTICES || !outlines.flat().every(isVertex)) {
    throw inputError(name, `It must hold 1 to ${MOST_VERTICES} points of longitude, latitude and depth in km.`, CURE);
  }
  const odd = outlines.findIndex(
    (one) => one.length > 1 && (one.length < 5 || one.length % 2 === 0 || one[0].join() !== one[one.length - 1].join()),
  );
  if (odd >= 0) {
    throw inputError(
      `${name}, segment ${odd + 1}`,
      'It does not run along its top edge, back along as many points at the bottom, and to its start.',
      CURE,
    );
  }
  // ShakeMap writes a rake of 0 beside the mechanism ALL, which means unknown.
  const rakeDeg = RAKES.get(mech) ?? (mech === undefined && typeof rake === 'number' ? rake : undefined);
  return {
    outlines,
    magnitude: typeof magnitude === 'number' && magnitude >= 3 && magnitude <= 9.6 ? magnitude : undefined,
    rakeDeg,
  };
}

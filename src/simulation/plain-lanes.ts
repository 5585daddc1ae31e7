// What the kernel computes, written for one trial at a time. Tests compare the two bit for bit.
import { mix32, type Key } from '../math/hash.js';
import { arcsOf, searchOrder, type Topology } from '../network/topology.js';
import { ALWAYS, thresholdOf } from './draws.js';

const GOLDEN = 0x9e3779b9;

/** One bit, counted from the top, of the random number in a lane. `low` and `high` are a link's key mixed with a field's. */
export function plainBit(low: number, high: number, lane: number, round: number): number {
  const quarter = Math.imul(1 + (lane >> 5), GOLDEN);
  const counter = (mix32((low + quarter) | 0) + Math.imul(round, GOLDEN)) | 0;
  let x = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad) ^ mix32((high + quarter) | 0);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return ((x ^ (x >>> 15)) >>> (lane & 31)) & 1;
}

/** The 32-bit random number of one link in one trial of one field. */
function plainDraw(link: Key, field: Key, lane: number): number {
  let number = 0;
  for (let round = 0; round < 32; round++)
    number = 2 * number + plainBit(link[0] ^ field[0], link[1] ^ field[1], lane, round);
  return number;
}

export interface PlainTrial {
  keys: Uint32Array;
  pFail: ArrayLike<number>;
  field: Key;
  lane: number;
}

/** The nodes that the sources reach in one trial. */
export function plainReach(topology: Topology, sources: readonly number[], trial: PlainTrial): Set<number> {
  const usable = Uint8Array.from({ length: topology.linkCount }, (_, link) => {
    const threshold = thresholdOf(trial.pFail[link]);
    const number = plainDraw([trial.keys[2 * link], trial.keys[2 * link + 1]], trial.field, trial.lane);
    return threshold === ALWAYS || number < threshold ? 0 : 1;
  });
  return new Set(searchOrder(arcsOf(topology, { usable }), sources));
}

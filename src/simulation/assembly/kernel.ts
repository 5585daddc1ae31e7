// The lane kernel, in AssemblyScript. One bit is one trial, so a 128-bit word holds a link or a node in 128 trials.
// Arguments are addresses in the memory that lanes.ts lays out. plain-lanes.ts does the same one trial at a time.

const GOLDEN: i32 = 0x9e3779b9;
// After ten rounds only one word in eight has an undecided lane, so the branch that follows is well predicted.
const SURE_ROUNDS = 10;
// Settling 2,048 nodes at a time keeps them in the cache, and lets lanes that took a detour catch up with the rest.
const WINDOW_WORDS = 32;

function mix(x: v128): v128 {
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 16)), i32x4.splat(0x85ebca6b));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(x, i32x4.shr_u(x, 16));
}

function randomBits(counter: v128, salt: v128): v128 {
  let x = i32x4.mul(v128.xor(counter, i32x4.shr_u(counter, 16)), i32x4.splat(0x21f0aaad));
  x = v128.xor(x, salt);
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), i32x4.splat(0x735a2d97));
  return v128.xor(x, i32x4.shr_u(x, 15));
}

/**
 * Draws every link. Each lane has a 32-bit random number, made one bit a round from the top, and fails if that is below
 * the link's threshold. The number depends on the keys alone, so a lower threshold never fails more lanes.
 */
export function draw(links: u32, keys: usize, thresholds: usize, open: usize, fieldLow: i32, fieldHigh: i32): void {
  const quarters = i32x4.mul(i32x4(1, 2, 3, 4), i32x4.splat(GOLDEN));
  for (let link: u32 = 0; link < links; link++) {
    const threshold = load<i32>(thresholds + (link << 2));
    if (threshold === 0 || threshold === -1) {
      v128.store(open + (link << 4), i32x4.splat(~threshold));
      continue;
    }
    let counter = inline.always(mix(i32x4.add(i32x4.splat(load<i32>(keys + (link << 3)) ^ fieldLow), quarters)));
    const salt = inline.always(mix(i32x4.add(i32x4.splat(load<i32>(keys + (link << 3), 4) ^ fieldHigh), quarters)));
    let bits = i32x4.splat(threshold);
    let undecided = i32x4.splat(-1);
    let failed = i32x4.splat(0);
    let round = 0;
    do {
      const bit = i32x4.shr_s(bits, 31);
      const decided = v128.and(undecided, v128.xor(inline.always(randomBits(counter, salt)), bit));
      failed = v128.or(failed, v128.and(decided, bit));
      undecided = v128.xor(undecided, decided);
      bits = i32x4.add(bits, bits);
      counter = i32x4.add(counter, i32x4.splat(GOLDEN));
    } while (++round < SURE_ROUNDS || (round < 32 && v128.any_true(undecided)));
    v128.store(open + (link << 4), v128.not(failed));
  }
}

/** Passes lanes along one arc, and marks the node beyond if it gains any. */
function follow(arc: usize, lanes: v128, open: usize, reach: usize, changed: usize): void {
  const beyond = load<u32>(arc);
  const word = reach + (beyond << 4);
  const before = v128.load(word);
  const gained = v128.andnot(v128.and(lanes, v128.load(open + load<u32>(arc, 4))), before);
  v128.store(word, v128.or(before, gained));
  store<u8>(changed + beyond, load<u8>(changed + beyond) | u32(v128.any_true(gained)));
}

/** Arcs come in fours, so that for most nodes no branch depends on data. */
function pass(node: u32, start: usize, arcs: usize, open: usize, reach: usize, changed: usize): void {
  const lanes = v128.load(reach + (node << 4));
  const end = arcs + load<u32>(start + (node << 2), 4);
  let arc = arcs + load<u32>(start + (node << 2));
  store<u8>(changed + node, 0);
  do {
    inline.always(follow(arc, lanes, open, reach, changed));
    inline.always(follow(arc + 8, lanes, open, reach, changed));
    inline.always(follow(arc + 16, lanes, open, reach, changed));
    inline.always(follow(arc + 24, lanes, open, reach, changed));
  } while ((arc += 32) < end);
}

function sixteenMarks(address: usize): u64 {
  return u64(i8x16.bitmask(i16x8.shl(v128.load(address), 7)));
}

/** The marks of 64 nodes, as bits. */
function marksAt(address: usize): u64 {
  const low = inline.always(sixteenMarks(address)) | (inline.always(sixteenMarks(address + 16)) << 16);
  return low | (inline.always(sixteenMarks(address + 32)) << 32) | (inline.always(sixteenMarks(address + 48)) << 48);
}

/** Spreads from the first `sources` nodes. `changed` has a byte for each node, which is 1 while it has lanes to pass on. */
export function spread(
  nodes: u32,
  sources: u32,
  start: usize,
  arcs: usize,
  open: usize,
  reach: usize,
  changed: usize,
): void {
  memory.fill(reach, 0xff, sources << 4);
  memory.fill(reach + (sources << 4), 0, (nodes - sources) << 4);
  memory.fill(changed, 1, sources);
  const words: i32 = (nodes + 63) >> 6;
  for (let end = WINDOW_WORDS; end < words; end += WINDOW_WORDS)
    settle(max(0, end - 2 * WINDOW_WORDS), end, start, arcs, open, reach, changed);
  settle(0, words, start, arcs, open, reach, changed);
}

/** Sweeps the changed nodes of some words of 64, forward and backward, until none is left. */
function settle(from: i32, to: i32, start: usize, arcs: usize, open: usize, reach: usize, changed: usize): void {
  for (let forward = true, busy = true; busy; forward = !forward) {
    busy = false;
    for (let i = from; i < to; i++) {
      const first = (forward ? i : from + to - 1 - i) << 6;
      for (let marks: u64; (marks = inline.always(marksAt(changed + first))) !== 0;) {
        busy = true;
        do {
          const bit = forward ? ctz(marks) : 63 - clz(marks);
          marks ^= u64(1) << bit;
          inline.always(pass(first + u32(bit), start, arcs, open, reach, changed));
        } while (marks !== 0);
      }
    }
  }
}

/** Writes the number of trials that reach each node, as one byte at the place that `places` gives for it. */
export function count(nodes: u32, reach: usize, places: usize, counts: usize): void {
  for (let node: u32 = 0; node < nodes; node++) {
    const reached = popcnt(load<u64>(reach + (node << 4))) + popcnt(load<u64>(reach + (node << 4), 8));
    store<u8>(counts + load<u32>(places + (node << 2)), u8(reached));
  }
}

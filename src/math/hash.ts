/** Scrambles 32 bits, one to one (the finaliser of MurmurHash3). */
export function mix32(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** 64 bits that stand for something, as two 32-bit halves. */
export type Key = readonly [number, number];

/** The key of a sequence of names and whole numbers, such as a seed, a purpose and a field. */
export function keyOf(...parts: readonly (string | number)[]): Key {
  let low = 0x243f6a88;
  let high = 0x13198a2e;
  for (const part of parts) {
    const text = String(part);
    // One step past the end closes the part, so that ("ab", "c") differs from ("a", "bc").
    for (let i = 0; i <= text.length; i++) {
      low = mix32(low ^ (i < text.length ? text.charCodeAt(i) : 0x10000)) + high;
      high = mix32(high + 0x9e3779b9) ^ low;
    }
  }
  return [mix32(low), mix32(high)];
}

/** A key as twelve hexadecimal digits, to name something that has no id. */
export function keyText([low, high]: Key): string {
  return low.toString(16).padStart(8, '0') + (high >>> 16).toString(16).padStart(4, '0');
}

/** The number of ones in a 32-bit word. */
export function bitCount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

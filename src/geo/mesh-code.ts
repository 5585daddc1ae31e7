// Japan's regional mesh (JIS X 0410), in steps of its 250 m cell.
import type { Bounds } from './bounds.js';

export const ROWS_PER_DEGREE = 480;
export const COLUMNS_PER_DEGREE = 320;

/** The ten digits of the 250 m cell in a row and column, counted from the equator and from Greenwich. */
export function meshCode(row: number, column: number): string {
  const east = column - 100 * COLUMNS_PER_DEGREE;
  const both = (step: number, count: number): string =>
    [row, east].map((cell) => String(Math.floor(cell / step) % count).padStart(count > 10 ? 2 : 1, '0')).join('');
  const quarter = (step: number): number => 1 + 2 * (Math.floor(row / step) % 2) + (Math.floor(east / step) % 2);
  return `${both(320, 100)}${both(40, 8)}${both(4, 10)}${quarter(2)}${quarter(1)}`;
}

/** The cell of a code of 4, 6, 8, 9, 10 or 11 digits (80 km to 125 m). Undefined if it is no such code. */
export function meshBounds(code: string): Bounds | undefined {
  if (!/^\d{4}([0-7]{2}(\d\d[1-4]{0,3})?)?$/.test(code)) return undefined;
  let size = 320;
  let row = size * Number(code.slice(0, 2));
  let column = size * (100 + Number(code.slice(2, 4)));
  for (let at = 4; at < code.length; at += at < 8 ? 2 : 1) {
    size /= at === 4 ? 8 : at === 6 ? 10 : 2;
    const digit = Number(code[at]);
    row += size * (at < 8 ? digit : (digit - 1) >> 1);
    column += size * (at < 8 ? Number(code[at + 1]) : (digit - 1) & 1);
  }
  return {
    west: column / COLUMNS_PER_DEGREE,
    south: row / ROWS_PER_DEGREE,
    east: (column + size) / COLUMNS_PER_DEGREE,
    north: (row + size) / ROWS_PER_DEGREE,
  };
}

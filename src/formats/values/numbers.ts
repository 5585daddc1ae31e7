import { type Unit, unitNamed } from './units.js';

export type DecimalMark = '.' | ',';

/** A written number, read both ways. A reading that the digits rule out is NaN. */
export interface WrittenNumber {
  '.': number;
  ',': number;
  unit?: Unit;
}

const LONGEST = 80;
const FEET_AND_INCHES = /^(\d+)\s*(?:'|’|′|ft)\s*-?\s*(\d+(?:\.\d+)?)\s*(?:"|”|′′|''|in)?$/;
const DEGREES = /^(-?)(\d{1,3})\s*[°度]\s*(\d\d?)\s*['’′分]\s*(?:(\d\d?(?:\.\d+)?)\s*(?:"|”|′′|''|秒))?\s*([nsew]?)$/;
// A diameter sign, `W=` on a road drawing, or 地上 before storeys.
const NUMBER = /^(?:[φϕøф⌀∅]|dn|[wl]\s*=|約|地上)?\s*([+-]?[\d.,][\d.,' ]*?)(e[+-]?\d+)?\s*([^\d.,\s].*)?$/;
const FORMS = {
  '.': /^[+-]?(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+)(?:\.\d*)?$/,
  ',': /^[+-]?(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?$/,
};

/** Reads narrowed text such as `4.5m`, `1,234`, `φ150`, `16'3"` or `35°41'22"`. Undefined if it is no number. */
export function writtenNumber(text: string): WrittenNumber | undefined {
  if (text.length > LONGEST) return undefined;
  const length = FEET_AND_INCHES.exec(text);
  if (length && +length[2] < 12) return either(12 * +length[1] + +length[2], 'in');
  const angle = DEGREES.exec(text);
  if (angle) {
    const sign = angle[1] === '-' || /[sw]/.test(angle[5]) ? -1 : 1;
    return either(sign * (+angle[2] + +angle[3] / 60 + Number(angle[4] ?? 0) / 3600), 'deg');
  }
  const match = NUMBER.exec(text);
  if (!match || !/\d/.test(match[1])) return undefined;
  const [, digits, exponent = '', suffix] = match;
  const unit = suffix === undefined ? undefined : unitNamed(suffix);
  if (suffix !== undefined && !unit) return undefined;
  const read = (mark: DecimalMark, grouping: RegExp): number =>
    FORMS[mark].test(digits) ? Number(digits.replace(grouping, '').replace(',', '.') + exponent) : NaN;
  const number = { '.': read('.', /[,' ]/g), ',': read(',', /[.' ]/g), unit };
  return Number.isFinite(number['.']) || Number.isFinite(number[',']) ? number : undefined;
}

function either(value: number, unit: Unit): WrittenNumber {
  return { '.': value, ',': value, unit };
}

/** The mark that a number shows to be the decimal one: `3,5` and `1,234.5` show it, and `1,234` does not. */
export function markShownBy(number: WrittenNumber | undefined): DecimalMark | undefined {
  if (!number) return undefined;
  return Number.isNaN(number[',']) ? '.' : Number.isNaN(number['.']) ? ',' : undefined;
}

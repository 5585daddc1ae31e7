import { narrow } from './spelling.js';

const WRITTEN =
  /^(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?(?:[T\s/]*(\d{1,2})[:時](\d{1,2})?分?(?::?(\d{1,2}(?:\.\d+)?)秒?)?)?\s*(Z|UTC|JST|[+-]\d\d(?::?\d\d)?)?$/i;

/**
 * Milliseconds since 1970 of a time that starts with its year, such as `2026-07-28T19:00+09:00` or `2026/7/28 19:00`;
 * NaN for anything else. One that states no zone is this many hours ahead of UTC.
 */
export function writtenTime(text: string, usualHoursAhead: number): number {
  const match: (string | undefined)[] | null = WRITTEN.exec(narrow(text).trim());
  if (!match) return NaN;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0));
  const zone = match[7]?.toUpperCase();
  const [, sign = '+', hours = '0', minutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? '') ?? [];
  const ahead =
    zone === undefined
      ? usualHoursAhead
      : zone === 'JST'
        ? 9
        : Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60);
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || hour + minute / 60 > 24 || minute > 59 || second >= 61) return NaN;
  return Math.round(date.getTime() + 3_600_000 * (hour - ahead) + 60_000 * minute + 1000 * second);
}

export const TIME_CURE = 'Write it with the year first, as 2026-07-28T19:00+09:00.';

/** For each Japanese era: the year before its first, its last year, and its spellings. */
const ERAS: readonly (readonly [number, number, ...string[]])[] = [
  [1867, 45, '明治', '明', 'm', 'meiji'],
  [1911, 15, '大正', '大', 't', 'taisho'],
  [1925, 64, '昭和', '昭', 's', 'showa'],
  [1988, 31, '平成', '平', 'h', 'heisei'],
  [2018, 99, '令和', '令', 'r', 'reiwa'],
];

const FIRST_YEAR = 600;
const LAST_YEAR = 2100;

const ERA_YEAR = /^(\p{L}+?)[\s.]*(元|\d\d?)\s*(?:$|年|[./-]\d)/u;
const YEAR_FIRST =
  /^(?:西暦|~|c\.?\s*)?([12]),?(\d{3})(?:$|\s*年|[s?]$|\.\.|[.,]0+$|[./-]\s*\d\d?(?!\d)|(?:[01]\d[0-3]\d)$)/;
const YEAR_LAST = /^(?:\d\d?|[a-z]{3,9})[\s./-]+(?:(?:\d\d?|[a-z]{3,9})[\s,./-]+)?(\d{4})(?:$|\s)/;

/** Such as 昭和56年以前, `before 1981` or `1971-1980`, which are no one year. */
export function isYearRange(text: string): boolean {
  return /以[前降後]|まで|から|より|未満|年代|[\d年]\s*[~〜]|^(pre|post|before|after|[<>])|^\d{4}\s*[-–]\s*\d{4}$|年\s*-/.test(
    text,
  );
}

/**
 * The calendar year in narrowed text: `1981`, `1981/06/01`, `6/1/1981`, `昭和56年` or `s56`.
 * NaN for the placeholders 0, 0001 and 9999, and undefined for anything else, such as a bare `56`.
 */
export function writtenYear(text: string): number | undefined {
  if (text.length > 80 || isYearRange(text)) return undefined;
  if (/^(0+|0001|1|-?9999|-1)([.,]0+|[/-]\d\d[/-]\d\d.*)?$/.test(text)) return NaN;
  const inEra = ERA_YEAR.exec(text);
  const era = inEra && ERAS.find((names) => names.includes(inEra[1]));
  if (era) {
    const year = inEra[2] === '元' ? 1 : Number(inEra[2]);
    return year >= 1 && year <= era[1] ? era[0] + year : undefined;
  }
  const year = Number(
    YEAR_FIRST.exec(text)?.slice(1).join('') ?? YEAR_LAST.exec(text)?.[1] ?? /^\d{3}$/.exec(text)?.[0],
  );
  return year >= FIRST_YEAR && year <= LAST_YEAR ? year : undefined;
}

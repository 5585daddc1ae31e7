import { clamp } from '../../math/statistics.js';
import type { Model } from '../model.js';
import { requireThat, sumToOne } from '../requirements.js';

/** A share of the stock, spread evenly over the years, both ends included. */
export interface Period {
  from_year: number;
  to_year: number;
  share: number;
}

export const ageMixture: Model<{ periods: Period[] }> = {
  name: 'age-mixture',
  gives: 'Age of a building whose year is unknown',
  citation: 'Statistics Bureau of Japan, 2008 Housing and Land Survey, national table 49-2',
  units: 'Share of buildings by year of construction',
  range: 'Japan; older than the stock of most towns today, so damage errs high',
  standing: 'assumed',
  note:
    "The shares are those of Japan's detached and terraced houses of known age in 2008, read in a copy of the " +
    'table. Applying them to every structure and town is assumed.',
  coefficients: {
    periods: [
      { from_year: 1900, to_year: 1950, share: 0.066 },
      { from_year: 1951, to_year: 1960, share: 0.037 },
      { from_year: 1961, to_year: 1970, share: 0.103 },
      { from_year: 1971, to_year: 1980, share: 0.219 },
      { from_year: 1981, to_year: 1990, share: 0.205 },
      { from_year: 1991, to_year: 2000, share: 0.214 },
      { from_year: 2001, to_year: 2008, share: 0.156 },
    ],
  },
  check: ({ periods }) => [
    ...sumToOne(
      'periods',
      periods.map(({ share }) => share),
    ),
    ...periods.flatMap((period, i) =>
      requireThat(period.from_year <= period.to_year, `periods[${i}] must not end before it starts.`),
    ),
  ],
};

/** The age of a building whose year is known. */
export function builtIn(year: number): Period[] {
  return [{ from_year: year, to_year: year, share: 1 }];
}

export function shareBuiltBefore(year: number, periods: readonly Period[]): number {
  let before = 0;
  let all = 0;
  for (const { from_year, to_year, share } of periods) {
    before += share * clamp((year - from_year) / (to_year + 1 - from_year), 0, 1);
    all += share;
  }
  return before / all;
}

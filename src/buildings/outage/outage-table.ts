import { numberColumn, probabilityColumn, type Table, textColumn } from '../../formats/table.js';
import { mean, quantiles } from '../../math/statistics.js';
import { OUTAGE_DAYS, type Utility } from '../../models/lifelines/outage-curves.js';
import { type Estimate, estimateOf } from '../../simulation/tallies.js';

/** The people without one utility, over time. */
export interface OutageCourse {
  utility: Utility;
  method: 'network' | 'intensity';
  /** Who had it before. If they are not `arePeople`, only shares are given. */
  total: number;
  arePeople: boolean;
  /** For each of the days, in each field or trial. */
  samples: ArrayLike<number>[];
  /** Where they are known without sampling. */
  means?: ArrayLike<number>;
  cutOff?: number[];
}

export interface OutageSummary {
  method: OutageCourse['method'];
  people?: number;
  /** At first. */
  share_without: Estimate;
  /** Until the mean share without is a tenth or less. */
  days_to_90_pct: number;
}

/** For each day, its value in each field. */
export function byDayOf(byField: readonly ArrayLike<number>[]): Float64Array[] {
  return OUTAGE_DAYS.map((_, day) => Float64Array.from(byField, (own) => own[day]));
}

/** The table ends once fewer than this share are without. */
const NEGLIGIBLE = 1e-5;

const meansOf = ({ samples, means }: OutageCourse): number[] => samples.map((own, day) => means?.[day] ?? mean(own));

export function outageTable(name: string, course: OutageCourse): Table {
  const { total, arePeople, samples } = course;
  const means = meansOf(course);
  const days = OUTAGE_DAYS.slice(
    0,
    Math.min(samples.length, means.findLastIndex((own) => own > NEGLIGIBLE * total) + 2),
  );
  const tail = (share: number): number[] => days.map((_, day) => quantiles(samples[day], [share])[0]);
  const figures = Object.entries({
    without: means.slice(0, days.length),
    without_low: tail(0.05),
    without_high: tail(0.95),
    cut_off: days.map((_, day) => course.cutOff?.[day] ?? NaN),
  });
  return {
    name,
    rowCount: days.length,
    columns: [
      ...(['utility', 'method'] as const).map((key) =>
        textColumn(
          key,
          days.map(() => course[key]),
        ),
      ),
      numberColumn('day', days, 2),
      ...figures.map(([key, values]) =>
        numberColumn(
          `people_${key}`,
          values.map((own) => (arePeople ? own : NaN)),
          1,
        ),
      ),
      ...figures.map(([key, values]) =>
        probabilityColumn(
          `share_${key}`,
          values.map((own) => own / total),
        ),
      ),
    ],
  };
}

export function outageSummary(course: OutageCourse): OutageSummary {
  const { method, total, arePeople, samples, means: exact } = course;
  const shares = meansOf(course).map((own) => own / total);
  const last = Math.min(
    shares.length - 2,
    shares.findLastIndex((own) => own > 0.1),
  );
  const days =
    last < 0
      ? 0
      : OUTAGE_DAYS[last] +
        (OUTAGE_DAYS[last + 1] - OUTAGE_DAYS[last]) *
          Math.min(1, (shares[last] - 0.1) / (shares[last] - shares[last + 1]));
  const first = Float64Array.from(samples[0], (own) => own / total);
  return {
    method,
    people: arePeople ? Math.round(total) : undefined,
    share_without: estimateOf(first, true, exact && shares[0]),
    days_to_90_pct: Number(days.toPrecision(3)),
  };
}

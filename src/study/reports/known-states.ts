// What field reports put in place of each network's estimates.
import type { FieldReport } from '../../formats/reports/field-report.js';
import { type Column, textColumn } from '../../formats/table.js';
import type { Curves } from '../../hazard/fields.js';
import type { Known, RoadDamage } from '../../highways/road-closures.js';
import { closesFor, isDebris, type Situation } from './situation.js';

/** Gives each link that has a report one value, whatever the shaking. */
export function settle(
  curves: Curves,
  reports: ReadonlyMap<number, FieldReport>,
  value: (report: FieldReport) => number,
): Curves {
  for (const [link, report] of reports)
    for (let at = link; at < curves.values.length; at += curves.cell.length) curves.values[at] = value(report);
  return curves;
}

/** A bridge that is reported open may still have debris on it, so only its own risk goes. */
export function knownRoads(
  { highways, structures }: Situation,
  passingM: number,
  usualHours: number,
): RoadDamage['known'] {
  const knownOf = (report: FieldReport): Known =>
    !closesFor(report, passingM)
      ? { state: 'open' }
      : isDebris(report)
        ? { state: 'debris', hours: report.hours ?? usualHours }
        : { state: 'closed' };
  if (highways.size + structures.size === 0) return undefined;
  const ofLinks = [...highways].filter(([, report]) => report.bridge === undefined || closesFor(report, passingM));
  return {
    links: new Map(ofLinks.map(([link, report]) => [link, knownOf(report)])),
    structures: new Map([...structures].map(([i, report]) => [i, knownOf(report)])),
  };
}

/** The state of each link that has a report. Nothing, if none has. */
export function reportedColumn(reports: ReadonlyMap<number, FieldReport>, links: ArrayLike<number>): Column[] {
  return reports.size > 0
    ? [
        textColumn(
          'reported',
          Array.from(links, (link) => reports.get(link)?.state ?? null),
        ),
      ]
    : [];
}

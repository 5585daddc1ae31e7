import { reportedColumn } from '../reports/known-states.js';
import type { Targets } from '../reports/match-reports.js';
import { reportTable } from '../reports/situation.js';
import type { Town } from '../town.js';
import type { Analysis, Run } from './run-context.js';

export function targetsOf({ streets, highways, water }: Town): Targets {
  return {
    networks: { streets: streets?.network, highways: highways?.roads.network, water: water?.mains.network },
    structures: highways?.structures.all ?? [],
    road: highways?.roads.road,
  };
}

/** What became of each field report. */
export function analyseReports({ town, situation }: Run): Analysis | undefined {
  const { entries } = situation;
  if (entries.length === 0) return undefined;
  const targets = targetsOf(town);
  const count = (wanted: string): number => entries.filter(({ status }) => status === wanted).length;
  const linksOf = (name: 'streets' | 'water'): number[] => [...(targets.networks[name]?.linkIds.keys() ?? [])];
  return {
    summary: {
      field_reports: {
        count: entries.length,
        in_force: count('in_force'),
        unmatched: count('unmatched'),
        as_of: town.study.settings.as_of,
      },
    },
    tables: [reportTable(situation, targets)],
    columns: {
      street_links: reportedColumn(situation.streets, linksOf('streets')),
      highway_links: reportedColumn(situation.highways, targets.road ?? []),
      pipes: reportedColumn(situation.water, linksOf('water')),
    },
  };
}

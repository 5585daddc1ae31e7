// What is kept of each earthquake of a set, to be summed with the others.
import type { ZoneFigure } from '../../buildings/zones/zone-tables.js';
import type { Table } from '../../formats/table.js';
import type { Harm } from '../../simulation/tallies.js';
import { lossByField } from '../analyses/losses.js';
import { presentAnalyses } from '../analyses/analyse.js';
import type { Loss } from '../analyses/run-context.js';
import type { Simulated } from '../precise-run.js';

/** A column of the results, as what one earthquake adds to it each time that it comes. NaN where it does not apply. */
export interface Contribution {
  table: string;
  /** Of the yearly column. */
  name: string;
  isChance: boolean;
  values: Float32Array;
  se?: Float32Array;
}

/** Plain data. */
export interface EventOutcome {
  trials: number;
  largestSe: number;
  harms: Record<string, Harm>;
  losses: Pick<Loss, 'network' | 'asset' | 'loss'>[];
  columns: Contribution[];
  byZone: ZoneFigure[];
  warnings: Simulated['run']['findings']['warnings'];
  modelNames: string[];
}

/** For each table: the columns of reach, with the one that says what was connected before. */
const REACH: Record<string, [RegExp, (suffix: string) => string]> = {
  street_nodes: [/^p_reach(_.+)$/, (mode) => `reachable_before${mode}`],
  water_nodes: [/^p_reach()$/, () => 'fed_before'],
  sites: [/^p_reach_day_0()$/, () => 'minutes_before'],
};
const DAMAGE: Record<string, RegExp> = {
  street_links: /^(p_blocked)(_.+)$/,
  pipes: /^(p_break)()$/,
  highway_links: /^(p_closed)()$/,
  buildings: /^(p_collapse)()$/,
  bridges: /^(loss)()$/,
};
const OF_ZONES = /^(collapsed|deaths|injured|people_cut_off_from_water|difficulty)((?<=difficulty)_(?!shortest_).+)?$/;

function contributionsOf({ name: table, columns }: Table): Contribution[] {
  const valuesOf = (name: string): ArrayLike<number> | undefined =>
    columns.find((own) => own.name === name)?.values as ArrayLike<number> | undefined;
  return columns.flatMap(({ name }): Contribution[] => {
    const values = valuesOf(name) ?? [];
    const [, mode] = REACH[table]?.[0].exec(name) ?? [];
    const se = valuesOf(`${name}_se`);
    if (mode !== undefined && se) {
      const before = valuesOf(REACH[table][1](mode)) ?? [];
      const was = (row: number): boolean => (table === 'sites' ? Number.isFinite(before[row]) : before[row] === 1);
      const isolated = Float32Array.from(values, (p, row) => (was(row) ? 1 - p : NaN));
      return [{ table, name: `p_isolated_yearly${mode}`, isChance: true, values: isolated, se: new Float32Array(se) }];
    }
    const [, stem, suffix] = DAMAGE[table]?.exec(name) ?? [];
    if (stem === undefined) return [];
    const tooNarrow = valuesOf(`too_narrow${suffix}`);
    const own = new Float32Array(values).map((value, row) => (tooNarrow?.[row] ? NaN : value));
    return [{ table, name: `${stem}_yearly${suffix}`, isChance: stem !== 'loss', values: own }];
  });
}

export function outcomeOf({ run, networks, largestSe }: Simulated, trials: number): EventOutcome {
  const analyses = presentAnalyses(networks);
  const losses = analyses.toReversed().flatMap((analysis) => analysis.losses ?? []);
  const harms = Object.assign({}, ...analyses.map((analysis) => analysis.harms)) as EventOutcome['harms'];
  if (losses.length > 0) harms.direct_loss = lossByField(run, losses);
  return {
    ...{ trials, largestSe, harms },
    losses: losses.map(({ network, asset, loss }) => ({ network, asset, loss })),
    columns: analyses.flatMap(({ tables }) => tables.flatMap(contributionsOf)),
    byZone: analyses
      .flatMap(({ byZone = [] }) => byZone)
      .filter(({ name }) => OF_ZONES.test(name))
      .map((figure) => ({ ...figure, decimals: figure.over && 7, name: figure.name.replace(OF_ZONES, '$1_yearly$2') })),
    warnings: run.findings.warnings.slice(run.town.findings.warnings.length),
    modelNames: run.town.models.used().map(({ name }) => name),
  };
}

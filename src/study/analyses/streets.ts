import type { DamageState } from '../../buildings/damage.js';
import { hasPeople, nearestNodes } from '../../buildings/zones/population.js';
import type { ZoneFigure } from '../../buildings/zones/zone-tables.js';
import type { Curves } from '../../hazard/fields.js';
import { sharedCopy } from '../../math/columns.js';
import { sum, sumsByGroup } from '../../math/statistics.js';
import { chooseModel } from '../../models/catalogue.js';
import { atMiddles, meanAlongLinks } from '../../network/sample-points.js';
import { estimateOf } from '../../simulation/tallies.js';
import type { BlockageRule } from '../../streets/blockage/blockage-rule.js';
import { blockageRules, streetBlockage } from '../../streets/blockage/blockage.js';
import { assessEvacuation, type Evacuation } from '../../streets/evacuation.js';
import { type Mode, modesOf } from '../../streets/modes.js';
import { streetTables } from '../../streets/street-tables.js';
import { linksInBuildingData, type Streets } from '../../streets/streets.js';
import { settle } from '../reports/known-states.js';
import { closesFor } from '../reports/situation.js';
import type { BuildingAnalysis } from './buildings.js';
import type { Analysis, Run } from './run-context.js';

interface Blocked {
  rule: BlockageRule;
  modes: Mode[];
  /** By mode: with what was reported, and without. */
  blockage: Curves[];
  estimated: Curves[];
}

export interface StreetAnalysis extends Analysis, Blocked {
  evacuations: Evacuation[];
  /** By node. */
  people?: Float64Array;
}

export const streetHarm = ({ name }: Mode, arePeople: boolean): string =>
  `${arePeople ? 'people_cut_off' : 'difficulty'}_${name}`;

/** A link that is too narrow anyway is not also blocked. */
export function reportedBlockage({ situation }: Run, curves: Curves, { passingWidthM, tooNarrow }: Mode): Curves {
  const reports = new Map([...situation.streets].filter(([link]) => !tooNarrow[link]));
  if (reports.size === 0) return curves;
  return settle({ ...curves, values: sharedCopy(Float32Array, curves.values) }, reports, (report) =>
    Number(closesFor(report, passingWidthM)),
  );
}

/** Each way of travelling, with the probability that debris blocks each link for it. */
export async function blockageOf(
  run: Run,
  streets: Streets,
  shakenAt?: (level: number) => DamageState,
): Promise<Blocked> {
  const {
    town: { study, models },
    findings,
    signal,
    shaking: { fields },
  } = run;
  const rule = chooseModel(blockageRules, study.settings.streets?.blockage, 'streets.blockage');
  const modes = modesOf(streets, study.settings.streets ?? {});
  const cell = atMiddles(streets.samples, run.sitesAt(streets.samples).cell);
  const estimated = await streetBlockage(streets, modes, { rule, shakenAt, fields, cell, models, findings, signal });
  return { rule, modes, estimated, blockage: estimated.map((curves, i) => reportedBlockage(run, curves, modes[i])) };
}

export async function analyseStreets(run: Run, streets: Streets, built?: BuildingAnalysis): Promise<StreetAnalysis> {
  const { population } = run.town;
  const { fields } = run.shaking;
  const { network, samples, lengthM } = streets;
  const sites = run.sitesAt(samples);
  const blocked = await blockageOf(run, streets, built?.shakenAt);
  const { rule, modes, blockage } = blocked;

  const homes = population.inBuildings;
  const node = homes && nearestNodes(homes.points, network.plane, network.nodeXy);
  const people =
    node && hasPeople(population)
      ? sumsByGroup(
          homes.people.map((own) => own || 0),
          node,
          network.nodeCount,
        )
      : undefined;
  const evacuations: Evacuation[] = [];
  for (const [i, mode] of modes.entries()) {
    evacuations.push(
      await assessEvacuation(
        streets,
        { mode, blockage: blockage[i], people },
        fields,
        run.trials(`Evacuation (${mode.name})`),
      ),
    );
  }

  const byZone = evacuations.flatMap(({ mode, reach, pShortest, reachableBefore }): ZoneFigure[] => {
    // Where nobody is known to live in a zone, each of its buildings counts alike.
    const total = (value: (at: number) => number, isOfPeople = false): Float64Array =>
      homes && node
        ? sumsByGroup(
            homes.people.map(
              (own, i) => value(node[i]) * (isOfPeople || population.coveredPeople[homes.zone[i]] > 0 ? own : 1e-9),
            ),
            homes.zone,
            population.people.length,
          )
        : population.people.map(() => NaN);
    const over = total((at) => reachableBefore[at]);
    return [
      { name: `difficulty_${mode.name}`, sums: total((at) => reachableBefore[at] - reach.p[at]), over, decimals: 6 },
      {
        name: `difficulty_shortest_${mode.name}`,
        sums: total((at) => reachableBefore[at] - pShortest[at]),
        over,
        decimals: 6,
      },
      {
        name: `people_cut_off_before_${mode.name}`,
        sums: total((at) => 1 - reachableBefore[at], true).map((count, own) =>
          population.coverage[own] > 0 ? count : NaN,
        ),
      },
    ];
  });
  const covered = linksInBuildingData(streets);
  const summary = {
    links: network.linkCount,
    nodes: network.nodeCount,
    exits: sum(streets.exit),
    shelters: new Set(streets.shelter.filter(Boolean)).size,
    length_km: Math.round(sum(lengthM)) / 1000,
    outside_building_data_km: Math.round(sum(lengthM.filter((_, link) => !covered[link]))) / 1000,
    wide_width_m: streets.wideWidthM,
    blockage: rule.name,
    modes: Object.fromEntries(evacuations.map(({ mode, summary: ofMode }) => [mode.name, ofMode])),
  };
  const hazard = {
    pgvCms: meanAlongLinks(samples, sites.pgvCms),
    pLiquefaction: sites.failure && meanAlongLinks(samples, sites.meanLiquefaction()),
  };
  return {
    ...{ ...blocked, evacuations, people },
    summary: { streets: summary },
    harms: Object.fromEntries(
      evacuations.map(({ mode, cutOff }) => [
        streetHarm(mode, people !== undefined),
        { estimate: estimateOf(cutOff, fields.grid !== undefined), samples: cutOff },
      ]),
    ),
    byZone,
    tables: streetTables(streets, { ...hazard, people }, evacuations),
  };
}

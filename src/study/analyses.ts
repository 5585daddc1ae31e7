import { buildingTable } from '../buildings/building-table.js';
import type { Buildings } from '../buildings/buildings.js';
import { type Damage, damageOutcome, prepareDamage } from '../buildings/damage.js';
import type { Table } from '../formats/table.js';
import { totalsByField } from '../hazard/fields.js';
import type { Shaking, Sites } from '../hazard/shaking.js';
import { sum } from '../math/statistics.js';
import { chooseModel, damageModels } from '../models/catalogue.js';
import { atMiddles, meanAlongLinks } from '../network/sample-points.js';
import type { Findings } from '../problems/findings.js';
import type { Trials } from '../simulation/field-pool.js';
import { estimateOf } from '../simulation/tallies.js';
import { blockageRules, streetBlockage } from '../streets/blockage/blockage.js';
import { assessEvacuation, type Evacuation } from '../streets/evacuation.js';
import { modesOf } from '../streets/modes.js';
import { streetTables } from '../streets/street-tables.js';
import { linksInBuildingData, type Streets } from '../streets/streets.js';
import type { StreetsSummary, Summary } from './summary.js';
import type { Town } from './town.js';

/** What every analysis of one run shares. */
export interface Run {
  town: Town;
  shaking: Shaking;
  findings: Findings;
  /** The trials for one simulation, which reports its progress under the label. */
  trials: (label: string) => Trials;
}

export interface BuildingAnalysis {
  buildings: Buildings;
  damage: Damage;
  summary: Summary['buildings'];
  tables: Table[];
}

export function analyseBuildings({ town, shaking, trials }: Run, buildings: Buildings, sites: Sites): BuildingAnalysis {
  const { fields } = shaking;
  const model = chooseModel(damageModels, town.study.settings.damage?.model, 'damage.model');
  const damage = prepareDamage(buildings, sites, fields, town.models.use(model));
  const { mean, totals } = damageOutcome(damage, sites, fields);
  const { seed, fieldCount } = trials('Buildings');
  const [collapsed, halfCollapsed] = totalsByField([totals.collapse, totals.halfCollapse], fields, seed, fieldCount);
  const varies = fields.grid !== undefined;
  const summary = {
    count: buildings.count,
    collapsed: estimateOf(collapsed, varies, sum(mean.collapse)),
    half_collapsed: estimateOf(halfCollapsed, varies, sum(mean.halfCollapse)),
  };
  return { buildings, damage, summary, tables: [buildingTable(buildings, sites, mean)] };
}

export interface StreetAnalysis {
  evacuations: Evacuation[];
  summary: StreetsSummary;
  tables: Table[];
}

export async function analyseStreets(
  run: Run,
  streets: Streets,
  sites: Sites,
  built?: BuildingAnalysis,
): Promise<StreetAnalysis> {
  const { town, findings } = run;
  const { fields } = run.shaking;
  const { network, samples, lengthM } = streets;
  const settings = town.study.settings.streets ?? {};
  const rule = chooseModel(blockageRules, town.study.settings.streets?.blockage, 'streets.blockage');
  const modes = modesOf(streets, settings);
  const cell = atMiddles(samples, sites.cell);
  const blockage = await streetBlockage(streets, modes, {
    rule,
    built,
    fields,
    cell,
    models: town.models,
    findings,
    signal: run.trials('').signal,
  });
  const evacuations: Evacuation[] = [];
  for (const [i, mode] of modes.entries()) {
    evacuations.push(
      await assessEvacuation(streets, mode, blockage[i], fields, run.trials(`Evacuation (${mode.name})`)),
    );
  }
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
  return { evacuations, summary, tables: streetTables(streets, meanAlongLinks(samples, sites.pgvCms), evacuations) };
}

import type { ZoneFigure } from '../../buildings/zones/zone-tables.js';
import { zonesAt } from '../../buildings/zones/zones.js';
import { pointsOf } from '../../geo/bounds.js';
import { toDegrees } from '../../geo/plane.js';
import { mean, sum, sumsByGroup } from '../../math/statistics.js';
import { hazusWaterRecovery, kindOfFacility } from '../../models/water/hazus-facilities.js';
import { pipeWork } from '../../models/water/water-service.js';
import { noteDefault } from '../../problems/findings.js';
import { counted } from '../../problems/wording.js';
import { LANES } from '../../simulation/draws.js';
import { estimateOf, estimateOfTrials, scaledEstimate } from '../../simulation/tallies.js';
import { assessConnectivity } from '../../water/connectivity.js';
import { assessService, DEFAULT_SOLVES, type Service } from '../../water/hydraulics/service.js';
import { USUAL_DIAMETER_MM } from '../../water/pipe-traits.js';
import { REPAIR_ORDERS, type Repairers } from '../../water/restoration/repair-schedule.js';
import { DEFAULT_RESTORATIONS } from '../../water/restoration/restoration.js';
import {
  connectivitySummary,
  hydraulicSummary,
  restorationSummary,
  type Served,
  withoutWater,
} from '../../water/water-summary.js';
import type { WaterSystem } from '../../water/water-system.js';
import { distributionTable, nodeTable, siteTable } from '../../water/water-tables.js';
import { type Dependences, dependenceTable, restoreWith, supportsOf } from '../dependence/dependences.js';
import type { Analysis, Run } from './run-context.js';
import { waterDamage, type WaterDamage } from './water-damage.js';

export interface WaterAnalysis extends Analysis {
  damage: WaterDamage;
  service?: Service;
}

const FEWEST_CREWS = 2;

export const waterHarm = (arePeople: boolean): string => (arePeople ? 'people_cut_off_from_water' : 'pipe_km_cut_off');

function optionsOf<Options extends object>(stated: boolean | Options | undefined): Partial<Options> {
  return typeof stated === 'object' ? stated : {};
}

function repairersOf(
  { town: { study, models }, findings }: Run,
  { mains, facilities }: WaterSystem,
  { total, arePeople }: Served,
): Repairers {
  const { crews: stated, restoration } = study.settings.water ?? {};
  const work = models.use(pipeWork);
  const crews = stated ?? Math.max(FEWEST_CREWS, arePeople ? Math.round(total / work.people_per_crew) : 0);
  noteDefault(findings, {
    layer: 'water',
    attribute: 'crews',
    count: Number(!stated),
    total: 1,
    filled_with: `${crews}, for the number of people (pipe-work)`,
  });
  return {
    crews,
    work,
    order: optionsOf(restoration).order ?? REPAIR_ORDERS[0],
    diameterMm: Float64Array.from(mains.traits, ({ diameterMm }) => diameterMm || USUAL_DIAMETER_MM),
    recoveries: facilities.all.map((facility) => models.use(hazusWaterRecovery)[kindOfFacility(facility.class)]),
  };
}

export async function analyseWater(
  run: Run,
  system: WaterSystem,
  dependences: Dependences = {},
): Promise<WaterAnalysis> {
  const settings = run.town.study.settings.water;
  const { mains, consumers } = system;
  const model = run.isBrief ? undefined : system.hydraulics;
  const damage = waterDamage(run, system, supportsOf(dependences));
  const { trials: input } = damage;
  const served = { total: sum(input.weight), arePeople: consumers.arePeople, varies: input.fields.grid !== undefined };
  const reach = await assessConnectivity(input, run.trials('Water'));
  const service =
    model &&
    (await assessService(
      input,
      model,
      reach,
      optionsOf(settings?.hydraulics).trials ?? DEFAULT_SOLVES,
      run.trials('Hydraulics'),
    ));
  const repairers = settings?.restoration === false || run.isBrief ? undefined : repairersOf(run, system, served);
  const { from, to } = mains.network;
  const repairs = repairers && {
    input: { ...input, ...repairers, from, to, model },
    wanted: optionsOf(settings?.restoration).trials ?? DEFAULT_RESTORATIONS,
  };
  const restoration =
    repairs && (await restoreWith(repairs.input, dependences, repairs.wanted, run.trials('Restoration')));
  const failed = (service?.failed ?? 0) + (restoration?.failed ?? 0);
  if (failed > 0) {
    const cause = `EPANET found no solution in ${failed} of ${counted((service?.unserved.length ?? 0) + (restoration?.solves ?? 0), 'solve')}. In those, nobody counts as served.`;
    run.findings.warnings.push({
      place: 'water.hydraulics',
      cause,
      cure: 'If they are many, look at the pumps and control valves of the model.',
    });
  }
  const water = {
    pipes: mains.kind.filter((kind) => kind === 'pipe').length,
    length_km: Math.round(sum(mains.lengthM)) / 1000,
    model: system.modelName,
    ...(consumers.arePeople && {
      people: Math.round(served.total),
      people_not_fed_before: Math.round(sum(consumers.weight) - served.total),
    }),
    ...damage.summary,
    connectivity: connectivitySummary(reach, served),
    hydraulics: service && hydraulicSummary(service, input.weight, model.deliveredLps, served),
    kawakami: withoutWater(scaledEstimate(estimateOf(damage.kawakami, served.varies), served.total), served),
    restoration: restoration && restorationSummary(restoration, repairs.input, served),
  };
  const sites = Object.entries({ water_customers: system.customers, hydrants: system.hydrants }).filter(
    ([, own]) => own.length > 0,
  );
  return {
    damage,
    service,
    summary: { water },
    tables: [
      ...damage.tables,
      nodeTable(system, reach, service),
      ...sites.map(([name, own]) => siteTable(name, own, system, reach, service)),
      distributionTable(reach, service, served),
      ...(run.isBrief ? [] : await dependenceTable(run, dependences, input, reach, repairs)),
    ],
    course: restoration && {
      utility: 'water',
      method: 'network',
      ...served,
      samples: restoration.days.map(({ without }) => without),
      cutOff: restoration.days.map(({ cutOff }) => mean(cutOff)),
    },
    losses: damage.losses,
    harms: {
      [waterHarm(consumers.arePeople)]: {
        estimate: estimateOfTrials(reach.byTrial, LANES, served.varies, reach.byField),
        samples: reach.byTrial,
      },
    },
    byZone: [
      ...damage.byZone,
      ...peopleByZone(run, system, { people_cut_off_from_water: reach.p, people_without_water: service?.p ?? reach.p }),
    ],
  };
}

function peopleByZone(
  { town: { zones } }: Run,
  { consumers, mains: { network }, isFed }: WaterSystem,
  shares: Record<string, Float64Array>,
): ZoneFigure[] {
  if (!zones || !consumers.arePeople) return [];
  const { node, zone, people } = consumers.homes ?? {
    node: Int32Array.from(isFed.keys()),
    zone: zonesAt(zones, pointsOf(toDegrees(network.plane, network.nodeXy))).map((own) =>
      own < 0 ? zones.count : own,
    ),
    people: consumers.weight,
  };
  const total = (share: (at: number) => number): Float64Array =>
    sumsByGroup(
      people.map((own, i) => (isFed[node[i]] ? own * share(node[i]) : 0)),
      zone,
      zones.count + 1,
    );
  const fed = total(() => 1);
  return [
    { name: 'people_with_water_before', sums: fed },
    ...Object.entries(shares).map(([name, p]) => ({
      name,
      sums: total((at) => 1 - p[at]).map((count, own) => (fed[own] > 0 ? count : NaN)),
    })),
  ];
}

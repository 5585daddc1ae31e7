import { numberColumn, type Table } from '../../formats/table.js';
import { type PricedCurves, pricedStates } from '../../hazard/asset-states.js';
import { totalsByField } from '../../hazard/fields.js';
import type { TrafficSummary } from '../../highways/highway-summary.js';
import { linkTable, structureTables } from '../../highways/highway-tables.js';
import type { Highways } from '../../highways/highways.js';
import { closedChances, type RoadDamage } from '../../highways/road-closures.js';
import { lossOf } from '../../highways/structure-damage.js';
import { assessTraffic } from '../../highways/traffic/damaged-traffic.js';
import type { Demand } from '../../highways/traffic/demand.js';
import { flowNetwork } from '../../highways/traffic/flow-network.js';
import { sum } from '../../math/statistics.js';
import { EXTENSIVE, lossShare } from '../../models/lifelines/damage-states.js';
import { usualCosts } from '../../models/lifelines/usual-costs.js';
import { meanAlongLinks } from '../../network/sample-points.js';
import { constantCurves, gatherCurves } from '../../planning/closures.js';
import { estimateOf, estimateOfTrials } from '../../simulation/tallies.js';
import type { BuildingAnalysis } from './buildings.js';
import { type AccessInput, accessInput, analyseAccess } from './highway-access.js';
import { closuresOf, highwayDamage } from './highway-damage.js';
import type { Analysis, Run } from './run-context.js';

export interface HighwayAnalysis extends Analysis {
  damage: RoadDamage;
  input: AccessInput;
}

const rounded = (value: number): number => Number(value.toPrecision(6));

export async function analyseHighways(
  run: Run,
  highways: Highways,
  built?: BuildingAnalysis,
): Promise<HighwayAnalysis> {
  const { models } = run.town;
  const { roads, structures, demand, usable } = highways;
  const damage = highwayDamage(run, highways, built?.shakenAt);
  const input = accessInput(run, highways, closuresOf(run, highways, damage));
  const access = highways.sites.length > 0 ? await analyseAccess(run, highways, input) : undefined;
  const traffic = demand && !run.isBrief ? await analyseTraffic(run, highways, demand, input) : undefined;

  const { inState, exceeded } = damage.structures;
  const loss = structures.all.map((one, i) => lossOf(one, inState[i], models));
  const pavementLoss = (link: number, chances: number[]): number => {
    const { per_dollar, roads: prices } = models.use(usualCosts);
    return (
      per_dollar *
      prices.lane_per_m *
      roads.lanes[link] *
      roads.lengthM[link] *
      lossShare(chances, input.recoveries.road)
    );
  };
  const roadLoss = roads.lengthM.map((_, link) =>
    damage.pavement ? pavementLoss(link, damage.pavement.inState[link]) : NaN,
  );
  const partsOf = (asset: string): PricedCurves[] =>
    asset === 'roads'
      ? pricedStates(damage.pavement?.exceeded ?? [], pavementLoss)
      : pricedStates(exceeded, (i, chances) =>
          `${structures.all[i].kind}s` === asset ? lossOf(structures.all[i], chances, models) : 0,
        );
  const [bridges, tunnels] = ['bridge', 'tunnel'].map((kind) =>
    [...structures.all.keys()].filter((i) => structures.all[i].kind === kind),
  );
  const { seed, fieldCount } = run.trials('Highways');
  const known = (i: number): number | undefined => {
    const said = damage.known?.structures.get(i);
    return said && Number(said.state !== 'open');
  };
  const [closedBridges] = totalsByField(
    [
      gatherCurves(
        input.fields,
        bridges.map((thing) =>
          known(thing) === undefined
            ? { curves: exceeded[EXTENSIVE], thing }
            : { curves: constantCurves(input.fields, known(thing) ?? 0), thing: 0 },
        ),
      ),
    ],
    input.fields,
    seed,
    fieldCount,
  );
  const pClosed = closedChances(input, () => true);
  const overRoads = (values: Float64Array): number =>
    sum(values.filter((_, link) => usable[link] && roads.road[link] === link));
  const atStructures = run.sitesAt(structures);
  const summary = {
    links: roads.network.linkCount,
    length_km: Math.round(overRoads(roads.lengthM)) / 1000,
    bridges: bridges.length,
    tunnels: tunnels.length,
    closed_km: rounded(overRoads(pClosed.map((p, link) => p * roads.lengthM[link])) / 1000),
    bridges_closed: estimateOf(
      closedBridges,
      input.fields.grid !== undefined,
      sum(bridges.map((i) => known(i) ?? sum(inState[i].slice(EXTENSIVE)))),
    ),
    debris_m3: damage.debris && rounded(overRoads(damage.debris.volumeM3)),
    loss: {
      bridges: rounded(sum(bridges.map((i) => loss[i]))),
      tunnels: rounded(sum(tunnels.map((i) => loss[i]))),
      roads: rounded(sum(roadLoss) || 0),
    },
    access: access?.summary,
    traffic: traffic?.summary,
  };
  const results = {
    ...{ pClosed, debris: damage.debris, loss: roadLoss },
    pgvCms: meanAlongLinks(roads.samples, run.sitesAt(roads.samples).pgvCms),
    pLasting: closedChances(input, (kind) => kind !== 'debris'),
    more: [...(access?.columns ?? []), ...(traffic ? [numberColumn('flow_before', traffic.flowBefore, 1)] : [])],
  };
  const shaken =
    structures.all.length > 0
      ? structureTables(highways, {
          inState,
          loss,
          pgaGal: atStructures.median('pgaGal'),
          sa10G: atStructures.median('sa10G'),
          recoveries: input.recoveries,
        })
      : [];
  return {
    damage,
    input,
    summary: { highways: summary },
    harms: {
      ...(bridges.length > 0 && { bridges_closed: { estimate: summary.bridges_closed, samples: closedBridges } }),
      ...(access && {
        share_of_sites_cut_off: { estimate: access.summary.share_cut_off, samples: access.sharesCutOff },
      }),
    },
    losses: Object.entries(summary.loss).flatMap(([asset, own]) =>
      own > 0 ? { network: 'highways', asset, loss: own, parts: () => partsOf(asset) } : [],
    ),
    tables: [linkTable(highways, results), ...shaken, ...(access?.tables ?? []), ...(traffic ? [traffic.table] : [])],
  };
}

async function analyseTraffic(
  run: Run,
  { roads, usable }: Highways,
  demand: Demand,
  input: AccessInput,
): Promise<{ summary: TrafficSummary; table: Table; flowBefore: Float64Array }> {
  const options = run.town.study.settings.highways?.traffic ?? {};
  const flows = flowNetwork(
    roads.network,
    roads,
    roads.isCentroid,
    usable.map((is, link) => is | roads.isConnector[link]),
  );
  const traffic = await assessTraffic(input, flows, demand, options, run.trials('Traffic'));
  if (traffic.tripsWithoutRoute > 0) {
    const cause = `${rounded(traffic.tripsWithoutRoute)} of ${rounded(traffic.trips)} trips an hour have no route even before the earthquake, and are left out.`;
    run.findings.warnings.push({
      place: 'highways.trips',
      cause,
      cure: 'Look for islands on the map of input repairs.',
    });
  }
  const days = traffic.days.map(({ day, extraHours, lostTrips }) => {
    const [extra_vehicle_hours, trips_not_made] = [extraHours, lostTrips].map((byTrial) =>
      estimateOfTrials(byTrial, traffic.sample.lanes, input.fields.grid !== undefined),
    );
    return { day, extra_vehicle_hours, trips_not_made };
  });
  const columns = (['extra_vehicle_hours', 'trips_not_made'] as const).flatMap((name) =>
    (['mean', 'se', 'low', 'high'] as const).map((part) =>
      numberColumn(
        part === 'mean' ? name : `${name}_${part}`,
        days.map((one) => one[name][part] ?? NaN),
      ),
    ),
  );
  return {
    flowBefore: traffic.flowBefore,
    table: {
      name: 'traffic',
      rowCount: days.length,
      columns: [
        numberColumn(
          'day',
          days.map(({ day }) => day),
        ),
        ...columns,
      ],
    },
    summary: {
      trips: rounded(traffic.trips),
      trips_without_route_before: rounded(traffic.tripsWithoutRoute),
      vehicle_hours_before: rounded(traffic.hoursBefore),
      trials: traffic.sample.fields * traffic.sample.lanes,
      worst_gap: Number(traffic.worstGap.toPrecision(2)),
      by_day: Object.fromEntries(days.map(({ day, ...figures }) => [day, figures])),
    },
  };
}

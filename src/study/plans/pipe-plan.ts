import { numberColumn } from '../../formats/table.js';
import { interleaved } from '../../geo/bounds.js';
import { nearestSearch } from '../../geo/nearest.js';
import { toMetres } from '../../geo/plane.js';
import { selectShapes } from '../../geo/shapes.js';
import { meanOverFields } from '../../hazard/fields.js';
import { interpolate, mean, sum, sumsByGroup } from '../../math/statistics.js';
import { EXTENSIVE } from '../../models/lifelines/damage-states.js';
import { sizeFactor, usualCosts } from '../../models/lifelines/usual-costs.js';
import { locatorOf } from '../../network/locate.js';
import { shapesInDegrees } from '../../network/network.js';
import { atMiddles } from '../../network/sample-points.js';
import { byLinkOf, joinCurves } from '../../planning/closures.js';
import { retrofitsOf } from '../../planning/retrofit/retrofits.js';
import { betweenness } from '../../planning/retrofit/rules.js';
import { noteDefault } from '../../problems/findings.js';
import { estimateOfTrials } from '../../simulation/tallies.js';
import { assessService } from '../../water/hydraulics/service.js';
import { USUAL_DIAMETER_MM } from '../../water/pipe-traits.js';
import { retrofitScore } from '../../water/retrofit-score.js';
import { STORAGE, SUPPLY } from '../../water/supply-graph.js';
import type { WaterSystem } from '../../water/water-system.js';
import type { BuildingAnalysis } from '../analyses/buildings.js';
import type { Run } from '../analyses/run-context.js';
import type { StreetAnalysis } from '../analyses/streets.js';
import { chanceOfDamage, damageOfPipes, repairCosts } from '../analyses/water-damage.js';
import { type WaterAnalysis, waterHarm } from '../analyses/water.js';
import type { PlanCase } from './plan-case.js';

const CUSTOMER_PEOPLE = 1000;
/** Where nobody's whereabouts are known, a critical customer counts as this share of the network. */
const CUSTOMER_SHARE = 0.01;
const NEAR = { buildings: 8, buildingM: 50, streetM: 20 };

/** By pipe, at its middle: the mean chance of collapse of the buildings near it, and that its street is blocked. */
function surroundings(
  { town }: Run,
  { mains }: WaterSystem,
  built?: BuildingAnalysis,
  walked?: StreetAnalysis,
): Record<'buildings' | 'blockage', Float64Array> {
  const middles = {
    lon: Float64Array.from(atMiddles(mains.samples, mains.samples.lon)),
    lat: Float64Array.from(atMiddles(mains.samples, mains.samples.lat)),
  };
  const xy = toMetres(town.plane, interleaved(middles));
  const search =
    town.buildings && nearestSearch(toMetres(town.plane, interleaved(town.buildings.centres)), NEAR.buildings);
  const widest = walked?.evacuations.reduce((a, b) => (b.mode.passingWidthM > a.mode.passingWidthM ? b : a));
  const streets = town.streets && locatorOf(town.streets.network);
  return {
    buildings: middles.lon.map((_, pipe) => {
      if (!search || !built) return NaN;
      const { index, distance } = search(xy[2 * pipe], xy[2 * pipe + 1]);
      return (
        mean(
          Array.from(index, (building) => built.mean.collapse[building]).filter(
            (__, i) => distance[i] <= NEAR.buildingM,
          ),
        ) || 0
      );
    }),
    blockage: middles.lon.map((lon, pipe) => {
      const link = streets?.near(lon, middles.lat[pipe], NEAR.streetM)?.link;
      return widest && link !== undefined ? widest.mode.tooNarrow[link] || widest.pBlocked[link] : NaN;
    }),
  };
}

export function pipePlan(
  run: Run,
  system: WaterSystem,
  { damage, service }: WaterAnalysis,
  built?: BuildingAnalysis,
  walked?: StreetAnalysis,
): PlanCase {
  const { models, study } = run.town;
  const { cost_per_m: stated, customer_weight, score_weights } = study.settings.plan?.pipes ?? {};
  const { mains, graph, consumers, customers, hydraulics } = system;
  const { trials: before } = damage;
  const { fields, seed } = before;
  const { linkCount, linkIds } = mains.network;
  const renewed = damageOfPipes(
    run,
    system,
    mains.traits.map((pipe) => ({ ...pipe, material: 'earthquake-resistant', year: NaN })),
  );
  for (const name of ['breaks', 'leaks'] as const)
    renewed[name].values.forEach((count, i, all) => (all[i] = Math.min(count, before[name].values[i])));
  const after = { ...renewed, pBreak: chanceOfDamage(run, renewed.breaks) };
  const lossAvoided = repairCosts(
    run,
    system,
    meanOverFields(after.breaks, fields),
    meanOverFields(after.leaks, fields),
  ).map((cost, pipe) => Math.max(0, damage.pipes.cost[pipe] - cost));

  const diameterMm = Float64Array.from(mains.traits, (pipe) => pipe.diameterMm || USUAL_DIAMETER_MM);
  const prices = Object.entries(typeof stated === 'object' ? stated : {}).sort(([a], [b]) => Number(a) - Number(b));
  const [sizes, costs] = [prices.map(([mm]) => Number(mm)), prices.map(([, cost]) => cost)];
  const usual = models.use(usualCosts);
  const perM = (mm: number): number =>
    typeof stated === 'number'
      ? stated
      : stated
        ? interpolate(sizes, costs, mm)
        : usual.per_dollar * usual.pipe.new_per_m * sizeFactor(mm, usual);
  noteDefault(run.findings, {
    layer: 'plan.pipes',
    attribute: 'cost_per_m',
    count: Number(!stated),
    total: 1,
    filled_with: 'by diameter (usual-costs)',
  });

  const weight = before.weight.slice();
  const each = customer_weight ?? (consumers.arePeople ? CUSTOMER_PEOPLE : CUSTOMER_SHARE * sum(weight));
  for (const { node, weight: own } of customers) if (system.isFed[node]) weight[node] += own >= 0 ? own : each;
  const network = retrofitsOf(graph, {
    ...{ roots: [SUPPLY, STORAGE], keys: system.keys, unitOf: Int32Array.from(linkIds.keys()), unitCount: linkCount },
    weight: sumsByGroup(weight, graph.nodeOf, graph.nodeCount),
  });
  const ofPipes = (values: Float64Array): Float64Array =>
    values.map((value, link) => (mains.kind[link] === 'pipe' ? value : NaN));
  const rate = ofPipes(damage.pipes.repairs.map((count, pipe) => count / mains.lengthM[pipe]));
  const age = Float64Array.from(mains.traits, ({ year }) => -year);
  const score = ofPipes(
    retrofitScore(
      { damage: rate, diameter: ofPipes(diameterMm), age, ...surroundings(run, system, built, walked) },
      score_weights,
    ),
  );
  return {
    ...{ name: 'pipes', network, lossAvoided, ids: linkIds, names: mains.name, measures: ['replace'] },
    exposure: {
      fields,
      seed,
      supports: before.supports,
      chances: [before, after].map(({ pBreak }) => joinCurves(fields, pBreak, before.facilityStates[EXTENSIVE])),
    },
    shapesOf: (units) => selectShapes(shapesInDegrees(mains.network).links, units),
    cost: mains.lengthM.map((metres, pipe) =>
      mains.kind[pipe] === 'pipe' && mains.traits[pipe].material !== 'earthquake-resistant'
        ? metres * perM(diameterMm[pipe])
        : Infinity,
    ),
    harm: waterHarm(consumers.arePeople),
    gainIn: consumers.arePeople ? 'people' : 'pipe_km',
    rules: {
      damage_rate: rate,
      diameter: diameterMm,
      betweenness: betweenness(
        network,
        byLinkOf(graph, mains.lengthM).map((metres) => metres || 0),
      ),
      score,
    },
    unitTable: { name: 'pipes', columns: [numberColumn('score', score, 4)] },
    nodeTable: { name: 'water_nodes', nodes: graph.nodeOf },
    hydraulicGain:
      service &&
      hydraulics &&
      (async (pipes) => {
        const planned = { ...before };
        for (const name of ['breaks', 'leaks', 'pBreak'] as const) {
          planned[name] = { ...before[name], values: before[name].values.slice() };
          for (const pipe of pipes)
            for (let at = pipe; at < planned[name].values.length; at += linkCount)
              planned[name].values[at] = after[name].values[at];
        }
        const { unserved } = await assessService(
          planned,
          hydraulics,
          service,
          service.unserved.length,
          run.trials('Hydraulics of the plan'),
        );
        return estimateOfTrials(
          service.unserved.map((own, trial) => own - unserved[trial]),
          service.sample.lanes,
          fields.grid !== undefined,
        );
      }),
  };
}

import type { Buildings } from '../../buildings/buildings.js';
import { strengthened, weakShare } from '../../buildings/strengthening.js';
import { selectShapes } from '../../geo/shapes.js';
import { type Curves } from '../../hazard/fields.js';
import { flags } from '../../math/columns.js';
import { sum } from '../../math/statistics.js';
import { usualCosts } from '../../models/lifelines/usual-costs.js';
import { shapesInDegrees } from '../../network/network.js';
import { arcsOf } from '../../network/topology.js';
import { retrofitsOf } from '../../planning/retrofit/retrofits.js';
import { betweenness } from '../../planning/retrofit/rules.js';
import { noFindings, noteDefault } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import { quote, suggest } from '../../problems/wording.js';
import { drawKeys } from '../../simulation/draws.js';
import { streetBlockage } from '../../streets/blockage/blockage.js';
import { modesOf } from '../../streets/modes.js';
import { frontageOf, type Streets } from '../../streets/streets.js';
import { type BuildingAnalysis, damageModelNames, modelledDamage } from '../analyses/buildings.js';
import type { Run } from '../analyses/run-context.js';
import { reportedBlockage, type StreetAnalysis, streetHarm } from '../analyses/streets.js';
import type { PlanCase } from './plan-case.js';

const MEASURES = ['widen', 'strengthen'] as const;
/** The width that Tokyo gives the lanes of its crowded wooden districts, and the year of Japan's present code. */
const DEFAULTS = { widen_to_m: 6, strengthen_built_before: 1981 };

export async function streetPlan(
  run: Run,
  streets: Streets,
  walked: StreetAnalysis,
  built: BuildingAnalysis,
): Promise<PlanCase> {
  const { models, study } = run.town;
  const settings = { ...DEFAULTS, measures: MEASURES, ...study.settings.plan?.streets };
  const { widen_to_m: widenToM, strengthen_built_before: builtBefore } = settings;
  const names = walked.evacuations.map(({ mode }) => mode.name);
  const which = names.indexOf(settings.mode ?? names[0]);
  if (which < 0)
    throw inputError(
      'plan.streets.mode',
      `There is no way of travelling ${quote(settings.mode ?? '')}.`,
      suggest(settings.mode ?? '', names),
    );
  const { mode, pBlocked, pShortest } = walked.evacuations[which];
  const { network, lengthM, widthM, roadside, frontage } = streets;
  const { fields } = run.shaking;
  const measures = MEASURES.filter((measure) => settings.measures.includes(measure));

  // A widened lane takes its land from the plots, so its buildings stand as far from its edge as they did.
  const widened = {
    ...streets,
    widthM: widthM.map((own, link) => (streets.kinds[link].class === 'steps' ? own : Math.max(own, widenToM))),
  };
  const buildings = run.town.buildings as Buildings;
  const stronger = modelledDamage(
    run,
    buildings,
    damageModelNames(run)[0],
    buildings.kinds.map((kind) => strengthened(kind, builtBefore)),
  ).shakenAt;
  const chances: Curves[] = [];
  for (let set = 0; set < 2 ** measures.length; set++) {
    const has = (measure: string): boolean => measures.some((own, kind) => own === measure && (set >> kind) & 1);
    const own = has('widen') ? widened : streets;
    const ownMode = modesOf(own, study.settings.streets ?? {})[which];
    const shakenAt = (level: number): ReturnType<typeof stronger> =>
      (has('strengthen') ? stronger : built.shakenAt)(level);
    const [curves] =
      set === 0
        ? [walked.estimated[which]]
        : await streetBlockage(own, [ownMode], {
            rule: walked.rule,
            shakenAt,
            fields,
            cell: chances[0].cell,
            models,
            findings: noFindings(),
            signal: run.signal,
          });
    const { values, cell } = reportedBlockage(run, curves, ownMode);
    chances.push({ cell, values: values.map((p, at) => ownMode.tooNarrow[at % cell.length] || p) });
  }

  const { per_dollar, streets: usual } = models.use(usualCosts);
  const costOf = {
    widen: (link: number): number => {
      const addedM = widened.widthM[link] - widthM[link];
      return addedM > 0.05
        ? lengthM[link] * (settings.cost_per_m ?? per_dollar * usual.widening_per_m2 * addedM)
        : Infinity;
    },
    strengthen: (link: number): number => {
      const { kinds, kind, storeys } = frontage.buildings;
      const fronting = streets.safeFromDebris[link]
        ? []
        : frontageOf(streets, link).map((entry) => roadside.building[entry]);
      const count = sum(
        fronting.map((own) => weakShare(kinds[kind[own]], builtBefore) * Math.max(1, storeys[own] / 2)),
      );
      return count * (settings.cost_per_building ?? per_dollar * usual.strengthening_per_building) || Infinity;
    },
  };
  for (const measure of measures) {
    const attribute = measure === 'widen' ? 'cost_per_m' : 'cost_per_building';
    noteDefault(run.findings, {
      layer: 'plan.streets',
      attribute,
      count: Number(!settings[attribute]),
      total: 1,
      filled_with: 'a round figure (usual-costs)',
    });
  }
  const links = Int32Array.from(lengthM.keys());
  const retrofits = retrofitsOf(
    { ...network, asset: links },
    {
      ...{ unitOf: links, unitCount: links.length, kinds: measures.length, keys: drawKeys('street', network.linkIds) },
      arcs: arcsOf(network, { direction: mode.onFoot ? 'any' : 'backward' }),
      roots: [...streets.exit.keys()].filter((node) => streets.exit[node]),
      weight: walked.people ?? flags(network.nodeCount, (node) => streets.inBuildingData[node] > streets.exit[node]),
    },
  );
  const cost = new Float64Array(links.length * measures.length).map((_, step) =>
    costOf[measures[step % measures.length]](Math.floor(step / measures.length)),
  );
  return {
    ...{
      name: 'streets',
      network: retrofits,
      measures,
      cost,
      ids: network.linkIds,
      names: streets.name,
      mode: mode.name,
    },
    exposure: { fields, chances, seed: run.trials('').seed },
    shapesOf: (units) => selectShapes(shapesInDegrees(network).links, units),
    lossAvoided: cost.map(() => NaN),
    harm: streetHarm(mode, walked.people !== undefined),
    gainIn: walked.people ? 'people' : 'crossings',
    rules: {
      damage_rate: pBlocked.map((p, link) => mode.tooNarrow[link] || p),
      width: widthM.map((own) => -own),
      betweenness: betweenness(retrofits, lengthM),
      score: lengthM.map((_, link) => 1 - (pShortest[network.from[link]] + pShortest[network.to[link]]) / 2),
    },
    unitTable: { name: 'street_links' },
    nodeTable: { name: 'street_nodes', nodes: Int32Array.from(streets.exit.keys()) },
  };
}

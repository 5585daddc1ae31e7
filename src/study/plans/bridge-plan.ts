import { PART, partXy, ShapesBuilder } from '../../geo/shapes.js';
import type { Highways } from '../../highways/highways.js';
import { lossOf, structureDamage, valueOf } from '../../highways/structure-damage.js';
import { sum, sumsByGroup } from '../../math/statistics.js';
import { hazusBridges, SEISMIC_DESIGN } from '../../models/highways/hazus-bridges.js';
import { EXTENSIVE } from '../../models/lifelines/damage-states.js';
import { usualCosts } from '../../models/lifelines/usual-costs.js';
import { shapesInDegrees } from '../../network/network.js';
import { chainedGraph, gatherCurves } from '../../planning/closures.js';
import { retrofitsOf } from '../../planning/retrofit/retrofits.js';
import { betweenness } from '../../planning/retrofit/rules.js';
import { noteDefault } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import { listed, quote } from '../../problems/wording.js';
import type { HighwayAnalysis } from '../analyses/highways.js';
import type { Run } from '../analyses/run-context.js';
import type { PlanCase } from './plan-case.js';

export function bridgePlan(
  run: Run,
  { structures, roads, sites }: Highways,
  { damage, input }: HighwayAnalysis,
): PlanCase {
  const { models, study } = run.town;
  const { goal = sites.length > 0 ? 'access' : 'loss', cost_per_m, becomes = {} } = study.settings.plan?.bridges ?? {};
  const curves = study.settings.highways?.curves ?? {};
  const { fields, seed } = input;
  const unknown = Object.values(becomes).find(
    (name) => !Object.hasOwn(curves, name) && !Object.hasOwn(hazusBridges.coefficients.classes, name),
  );
  if (unknown)
    throw inputError(
      'plan.bridges.becomes',
      `There is no class ${quote(unknown)}.`,
      'Use HWB1 to HWB28, or a class of highways.curves.',
    );
  const bridges = structures.all.filter(({ kind }) => kind === 'bridge');
  const classes = new Map([...SEISMIC_DESIGN, ...Object.entries(becomes)]);
  const renewed = structures.all.map((one) => ({ ...one, class: classes.get(one.class) ?? one.class }));
  const after = structureDamage(renewed, run.sitesAt(structures), fields, curves, models);
  const stuck = bridges.filter((one) => !classes.has(one.class) && ![...classes.values()].includes(one.class));
  if (stuck.length > 0)
    run.findings.warnings.push({
      place: 'plan.bridges',
      cause: `Nothing says what a retrofit makes of ${listed([...new Set(stuck.map((one) => one.class))])}, so the plan leaves out ${listed(stuck.map(({ id }) => id))}.`,
      cure: 'Name a stronger class in plan.bridges.becomes, with its curves in highways.curves.',
    });
  const { roads: usual } = models.use(usualCosts);
  const count = cost_per_m ? 0 : bridges.filter(({ retrofitCost }) => !(retrofitCost >= 0)).length;
  noteDefault(run.findings, {
    layer: 'highways.bridges',
    attribute: 'retrofit_cost',
    count,
    total: bridges.length,
    filled_with: 'a share of its value (usual-costs)',
  });

  const graph = chainedGraph(input.topology, input.usable, input.causesOf);
  const unitOf = input.kinds.map((kind, cause) =>
    kind === 'bridge' || kind === 'beneath' ? input.structure[cause] : -1,
  );
  const weight = sumsByGroup(goal === 'access' ? input.weights : [], input.sites, graph.nodeCount);
  const network = retrofitsOf(graph, {
    roots: input.bases,
    keys: input.keys,
    weight,
    unitOf,
    unitCount: bridges.length,
  });
  const retrofitted = gatherCurves(
    fields,
    unitOf.map((thing, cause) =>
      thing < 0
        ? { curves: input.closes, thing: cause }
        : { curves: after.exceeded[EXTENSIVE + Number(input.kinds[cause] === 'beneath')], thing },
    ),
  );
  const { inState } = damage.structures;
  return {
    ...{
      name: 'bridges',
      network,
      measures: ['retrofit'],
      spendsOnLoss: true,
      harm: 'bridges_closed',
      gainIn: goal === 'access' ? 'site_weight' : 'loss',
    },
    exposure: { fields, seed, chances: [input.closes, retrofitted] },
    ids: bridges.map(({ id }) => id),
    names: bridges.map(({ name }) => name),
    shapesOf(units) {
      const [shapes, { links }] = [new ShapesBuilder(), shapesInDegrees(roads.network)];
      for (const { carries, lon, lat } of units.map((unit) => bridges[unit])) {
        for (const xy of carries.length > 0
          ? carries.map((link) => partXy(links, link))
          : [[lon, lat, lon, lat + 1e-5]])
          shapes.part(PART.line, xy);
        shapes.endShape();
      }
      return shapes.finish();
    },
    cost: Float64Array.from(bridges, (one, i) => {
      if (renewed[i].class === one.class) return Infinity;
      if (one.retrofitCost >= 0) return one.retrofitCost;
      return cost_per_m
        ? cost_per_m * (one.lengthM || usual.usual_length_m)
        : usual.retrofit_share * valueOf(one, models);
    }),
    lossAvoided: Float64Array.from(bridges, (one, i) =>
      Math.max(0, lossOf(one, inState[i], models) - lossOf(one, after.inState[i], models)),
    ),
    rules: {
      damage_rate: bridges.map((_, i) => sum(inState[i].slice(EXTENSIVE))),
      ...(goal === 'access' && {
        betweenness: betweenness(
          network,
          graph.link.map((link) => roads.minutes[link] ?? 0),
        ),
      }),
    },
    lossBefore: goal === 'loss' ? sum(bridges.map((one, i) => lossOf(one, inState[i], models))) : undefined,
    unitTable: { name: 'bridges' },
    nodeTable: goal === 'access' ? { name: 'sites', nodes: input.sites } : undefined,
  };
}

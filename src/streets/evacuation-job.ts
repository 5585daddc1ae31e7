import { type Curves, type Fields, fieldSampler, lookUp } from '../hazard/fields.js';
import { routePassage, type RouteTree } from '../network/route-tree.js';
import { LANES } from '../simulation/draws.js';
import type { FieldJob } from '../simulation/field-pool.js';
import { openLanes } from '../simulation/lanes.js';
import type { ReachPlan } from '../simulation/reach-plan.js';
import { newCountTally, tallyCounts, tallyProbabilities } from '../simulation/tallies.js';

/** One mode of travel, as the threads need it. */
export interface EvacuationInput {
  fields: Fields;
  fieldCount: number;
  seed: number;
  blockage: Curves;
  plan: ReachPlan;
  shortest: RouteTree;
  safest: RouteTree;
  lengthM: Float64Array;
  /** For each node, its part in the town's figure of difficulty. They sum to 1, or to 0. */
  weights: Float64Array;
  /** The people at each node who had a way out. */
  people: Float64Array;
}

const ROUTES = ['shortest', 'safest'] as const;

/** Tallies each node's chance by each kind of route, and the town's figures field by field. */
export const evacuationJob: FieldJob<EvacuationInput> = {
  name: 'evacuation',
  size: ({ lengthM }) => 2 * lengthM.length,
  start(input) {
    const { blockage, plan, lengthM, seed } = input;
    const sample = fieldSampler(input.fields, seed);
    const lanes = openLanes(plan);
    const pBlocked = new Float64Array(lengthM.length);
    const passage = new Float64Array(plan.nodeCount);
    const byNode = (): Float64Array => new Float64Array(plan.nodeCount);
    const byField = (): Float64Array => new Float64Array(input.fieldCount);
    const tallies = {
      reached: newCountTally(plan.nodeCount),
      shortest: byNode(),
      safest: byNode(),
      blockedM: byField(),
      anyFails: byField(),
      peopleCutOff: byField(),
      shortestFails: byField(),
      safestFails: byField(),
    };
    const shareFailing = (passes: ArrayLike<number>, outOf: number, weights = input.weights): number => {
      let share = 0;
      for (let node = 0; node < weights.length; node++) share += weights[node] * (outOf - passes[node]);
      return share / outOf;
    };
    return {
      tallies,
      run(field) {
        lookUp(blockage, sample(field), pBlocked);
        for (let link = 0; link < lengthM.length; link++) tallies.blockedM[field] += lengthM[link] * pBlocked[link];
        for (const route of ROUTES) {
          routePassage(input[route], pBlocked, passage);
          tallyProbabilities(tallies[route], passage);
          tallies[`${route}Fails`][field] = shareFailing(passage, 1);
        }
        const counts = lanes.run(pBlocked, seed, field);
        tallyCounts(tallies.reached, counts);
        tallies.anyFails[field] = shareFailing(counts, LANES);
        tallies.peopleCutOff[field] = shareFailing(counts, LANES, input.people);
      },
    };
  },
};

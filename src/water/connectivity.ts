import { pickNumbers, sharedColumn } from '../math/columns.js';
import { mean, sumsByGroup } from '../math/statistics.js';
import { arcsOf } from '../network/topology.js';
import { LANES } from '../simulation/draws.js';
import { type FieldJob, runFields, type Trials } from '../simulation/field-pool.js';
import { lostWeights } from '../simulation/lane-sums.js';
import { openLanes } from '../simulation/lanes.js';
import { planReach, type ReachPlan } from '../simulation/reach-plan.js';
import { newCountTally, type Shares, sharesOfCounts, tallyCounts } from '../simulation/tallies.js';
import { STORAGE, SUPPLY } from './supply-graph.js';
import { failureChances, type WaterTrials } from './water-trials.js';

/** The distribution is taken from no more fields than this. */
const MOST_KEPT = 2048;

export function supplyPlan({ graph, keys }: Pick<WaterTrials, 'graph' | 'keys'>): ReachPlan {
  const linkKeys = sharedColumn(Uint32Array, 2 * graph.linkCount).map(
    (_, i) => keys[2 * graph.asset[i >> 1] + (i & 1)] ?? 0,
  );
  return planReach(arcsOf(graph), [SUPPLY, STORAGE], linkKeys);
}

export const connectivityJob: FieldJob<WaterTrials & { plan: ReachPlan; fieldCount: number }> = {
  name: 'water-connectivity',
  size: ({ graph }) => 2 * graph.linkCount,
  start(input) {
    const { graph, plan, fieldCount } = input;
    const [lanes, chances] = [openLanes(plan), failureChances(input)];
    const lostIn = lostWeights(plan, sumsByGroup(input.weight, graph.nodeOf, graph.nodeCount));
    const pFail = new Float64Array(graph.linkCount);
    const tallies = {
      reached: newCountTally(graph.nodeCount),
      byField: new Float64Array(fieldCount),
      byTrial: new Float64Array(LANES * Math.min(MOST_KEPT, fieldCount)),
    };
    return {
      tallies,
      run(field) {
        const p = chances(field);
        for (let link = 0; link < pFail.length; link++) pFail[link] = graph.asset[link] < 0 ? 0 : p[graph.asset[link]];
        tallyCounts(tallies.reached, lanes.run(pFail, input.seed, field));
        const lost = lostIn(lanes.reach);
        tallies.byField[field] = mean(lost);
        if (field < MOST_KEPT) tallies.byTrial.set(lost, LANES * field);
      },
    };
  },
};

export interface Connectivity extends Shares {
  /** The weight that is cut off. */
  byField: Float64Array;
  byTrial: Float64Array;
}

/** How likely each node is to be joined to a source, once every break is shut off. */
export async function assessConnectivity(input: WaterTrials, trials: Trials): Promise<Connectivity> {
  const { fieldCount } = trials;
  const { reached, byField, byTrial } = await runFields(
    connectivityJob,
    { ...input, plan: supplyPlan(input), fieldCount },
    fieldCount,
    trials,
  );
  const { p, se } = sharesOfCounts(reached, fieldCount, input.fields.grid !== undefined);
  return { p: pickNumbers(p, input.graph.nodeOf), se: pickNumbers(se, input.graph.nodeOf), byField, byTrial };
}

import { sharedCopy } from '../math/columns.js';
import { arcsOf, type NamedTopology } from '../network/topology.js';
import { DEFAULT_SEED, DEFAULT_TRIALS, drawKeys, fieldCount } from './draws.js';
import { runFields, type FieldJob, type FieldRunner, type RunControl } from './field-pool.js';
import { openLanes } from './lanes.js';
import { largestError, untilPrecise } from './precision.js';
import { planReach, type ReachPlan } from './reach-plan.js';
import { newCountTally, sharesOfCounts, tallyCounts, type Shares } from './tallies.js';

export interface TrialOptions extends RunControl {
  /** Rounded up to a multiple of 128. The default is 32,768. */
  trials?: number;
  /** A whole number; 1 by default. The same input and seed give the same result. */
  seed?: number;
  /** Runs until no standard error is larger than this. `trials` are then the fewest. */
  precision?: number;
}

export const fixedReachJob: FieldJob<{ plan: ReachPlan; pFail: Float64Array; seed: number }, FieldRunner> = {
  name: 'fixed-reach',
  size: ({ plan }) => plan.links.length,
  start({ plan, pFail, seed }) {
    const lanes = openLanes(plan);
    const reached = newCountTally(plan.nodeCount);
    lanes.setChances(pFail);
    return {
      tallies: { reached },
      run(field) {
        lanes.draw(seed, field);
        lanes.spread();
        tallyCounts(reached, lanes.count());
      },
    };
  },
};

/** How likely each node is to be reached from any source, when links fail independently with known probabilities. */
export async function simulateFixedReach(
  graph: NamedTopology,
  pFail: ArrayLike<number>,
  sources: readonly number[],
  options: TrialOptions = {},
): Promise<Shares> {
  const { precision, trials = precision ? 1 : DEFAULT_TRIALS } = options;
  const input = {
    plan: planReach(arcsOf(graph), sources, drawKeys('link', graph.linkIds)),
    pFail: sharedCopy(Float64Array, pFail),
    seed: options.seed ?? DEFAULT_SEED,
  };
  const run = async (fields: number): Promise<Shares> =>
    sharesOfCounts((await runFields(fixedReachJob, input, fields, options)).reached, fields, false);
  return untilPrecise(precision, fieldCount(trials), run, ({ se }) => largestError(se));
}

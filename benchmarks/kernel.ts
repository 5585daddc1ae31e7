import { quantiles, sum } from '../src/math/statistics.js';
import { arcsOf } from '../src/network/topology.js';
import { drawKeys, LANES } from '../src/simulation/draws.js';
import { fixedReachJob } from '../src/simulation/fixed-reach.js';
import { planReach } from '../src/simulation/reach-plan.js';
import { sharesOfCounts } from '../src/simulation/tallies.js';
import { graphologySearch, unionFind, type Contender } from './baselines.js';
import { gridCases, type GridCase } from './grid-cases.js';
import { verdict } from './measure.js';

const ROUNDS = 7;
const ROUND_MS = 300;
const TARGETS: Record<string, number> = { 'union-find': 10, graphology: 1000 };

export function laneKernel({ graph, pFail, sources }: GridCase): Contender {
  const plan = planReach(arcsOf(graph), sources, drawKeys('link', graph.linkIds));
  const runner = fixedReachJob.start({ plan, pFail, seed: 1 });
  let fields = 0;
  return {
    name: '128 lanes',
    trials: LANES,
    step: () => runner.run(fields++),
    shareReached: () => sum(sharesOfCounts(runner.tallies.reached, fields, false).p) / graph.nodeCount,
  };
}

export function msPerTrial(contender: Pick<Contender, 'trials' | 'step'>): number {
  const start = performance.now();
  let trials = 0;
  for (; performance.now() - start < ROUND_MS; trials += contender.trials) contender.step();
  return (performance.now() - start) / trials;
}

/** The first contender against the others, on one thread. They take turns, so that a busy machine slows all alike. */
export function race({ name, graph }: GridCase, contenders: Contender[], targets: Record<string, number> = {}): void {
  const rounds = Array.from({ length: ROUNDS }, () => contenders.map(msPerTrial));
  const medians = contenders.map(
    (_, i) =>
      quantiles(
        rounds.map((round) => round[i]),
        [0.5],
      )[0],
  );
  console.log(`\nCase "${name}": ${graph.linkCount} links, one thread, median of ${ROUNDS} rounds`);
  contenders.forEach((contender, i) => {
    const [ratio, target] = [medians[i] / medians[0], targets[contender.name]];
    const compared =
      (i > 0 ? `kernel ${ratio.toFixed(1)}x` : '') + (target ? `; target ${target}x ${verdict(ratio >= target)}` : '');
    console.log(
      `  ${contender.name.padEnd(11)}${medians[i].toFixed(4).padStart(10)} ms a trial  reached ${contender.shareReached().toFixed(4)}  ${compared}`,
    );
  });
}

export function benchmarkKernel(): void {
  for (const grid of gridCases()) race(grid, [laneKernel(grid), unionFind(grid), graphologySearch(grid)], TARGETS);
}

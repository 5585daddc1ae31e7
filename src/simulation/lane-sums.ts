import { LANES } from './draws.js';
import type { ReachPlan } from './reach-plan.js';

/**
 * A function that gives, for each of the 128 trials of a run, the weight of the nodes that were not reached. Weights
 * are first summed by the pattern of each byte, which takes 16 steps a node in place of 128.
 */
export function lostWeights({ nodes }: ReachPlan, weights: ArrayLike<number>): (reach: Uint32Array) => Float64Array {
  const weighed = Uint32Array.from(nodes.keys()).filter((place) => weights[nodes[place]] > 0);
  const byPattern = new Float64Array(16 * 256);
  const lost = new Float64Array(LANES);
  return (reach) => {
    byPattern.fill(0);
    for (const place of weighed) {
      const weight = weights[nodes[place]];
      for (let quarter = 0; quarter < 4; quarter++) {
        const missed = ~reach[4 * place + quarter];
        if (missed === 0) continue;
        for (let byte = 0; byte < 4; byte++)
          byPattern[((4 * quarter + byte) << 8) | ((missed >>> (8 * byte)) & 255)] += weight;
      }
    }
    lost.fill(0);
    for (let i = 0; i < byPattern.length; i++) {
      if (byPattern[i] > 0)
        for (let bit = 0; bit < 8; bit++) lost[8 * (i >> 8) + bit] += ((i >> bit) & 1) * byPattern[i];
    }
    return lost;
  };
}

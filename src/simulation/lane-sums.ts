import { LANES } from './draws.js';
import type { ReachPlan } from './reach-plan.js';

/**
 * A function that gives, for each of the 128 trials of a run, the weight of the nodes that were not reached. Weights
 * are first summed by the pattern of each byte, which takes 16 steps a node in place of 128.
 */
export function lostWeights({ nodes }: ReachPlan, weights: ArrayLike<number>): (reach: Uint32Array) => Float64Array {
  const weighed = Uint32Array.from(nodes.keys()).filter((place) => weights[nodes[place]] > 0);
  const ofWeighed = Float64Array.from(weighed, (place) => weights[nodes[place]]);
  const byPattern = new Float64Array(16 * 256);
  const lost = new Float64Array(LANES);
  return (reach) => {
    byPattern.fill(0);
    for (let i = 0; i < weighed.length; i++) {
      const weight = ofWeighed[i];
      for (let word = 4 * weighed[i], at = 0; at < byPattern.length; word++, at += 1024) {
        const missed = ~reach[word];
        if (missed === 0) continue;
        byPattern[at + (missed & 255)] += weight;
        byPattern[at + 256 + ((missed >>> 8) & 255)] += weight;
        byPattern[at + 512 + ((missed >>> 16) & 255)] += weight;
        byPattern[at + 768 + (missed >>> 24)] += weight;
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

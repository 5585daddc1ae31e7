import { MEDIAN_ONLY, newCurves } from '../src/hazard/fields.js';
import { proofJob } from '../src/planning/retrofit/proof.js';
import { retrofitsOf } from '../src/planning/retrofit/retrofits.js';
import { drawKeys, LANES } from '../src/simulation/draws.js';
import { gridCases } from './grid-cases.js';
import { laneKernel, msPerTrial } from './kernel.js';
import { verdict } from './measure.js';

export function benchmarkWorth(): void {
  console.log('\nThe worth of every link, in ms a trial on one thread, best of five');
  for (const grid of gridCases()) {
    const { graph, pFail, sources } = grid;
    const links = Int32Array.from(pFail.keys());
    const network = retrofitsOf(
      { ...graph, asset: links },
      {
        roots: sources,
        keys: drawKeys('link', graph.linkIds),
        weight: new Float64Array(graph.nodeCount).fill(1),
        unitOf: links,
        unitCount: links.length,
      },
    );
    const chances = newCurves(MEDIAN_ONLY, new Uint32Array(links.length));
    chances.values.set(pFail);
    const runner = proofJob.start({
      network,
      exposure: { fields: MEDIAN_ONLY, seed: 1, chances: [chances] },
      orders: [],
    });
    let field = 0;
    const contenders = [{ trials: LANES, step: () => runner.run(field++) }, laneKernel(grid)];
    const rounds = Array.from({ length: 5 }, () => contenders.map(msPerTrial));
    const [worth, plain] = contenders.map((_, i) => Math.min(...rounds.map((round) => round[i])));
    console.log(
      `  ${grid.name}: ${worth.toFixed(2)}, against ${plain.toFixed(2)} for reach alone: ${(worth / plain).toFixed(1)}x; target 20x at most ${verdict(worth <= 20 * plain)}`,
    );
  }
}

import { costOfCommand, describeCost, inScratchFolder } from './measure.js';

export async function benchmarkDemo(): Promise<void> {
  const cost = await inScratchFolder((folder) => Promise.resolve(costOfCommand(folder, 'demo')));
  console.log(`\nThe demo, whose target is about ten seconds\n  ${describeCost(cost)}: ${cost.stages.join('; ')}`);
}

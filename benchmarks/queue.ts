import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeDemoTown } from '../networks/demo-town.js';
import { inScratchFolder, verdict } from './measure.js';
import { Farm } from './queue-farm.js';

export async function benchmarkQueue(): Promise<void> {
  if (spawnSync('redis-server', ['--version']).error) return console.log('\nSkipped queue, which needs redis-server.');
  console.log('\nThe demo town at 32,768 trials, here and on two workers of one thread each');
  const farm = new Farm();
  await inScratchFolder(async (folder) => {
    await writeDemoTown(folder);
    await farm.startRedis();
    const [doomed] = await Promise.all([farm.startWorker(), farm.startWorker()]);
    let expected: string | undefined;
    for (const name of ['local', 'queue', 'killed']) {
      const start = performance.now();
      const run = farm.command(
        folder,
        'run',
        'study.yaml',
        '--trials',
        '32768',
        '--out',
        name,
        ...(name === 'local' ? [] : ['--queue', farm.address]),
      );
      if (name === 'killed') await doomed.says(/Taking .* of highway-states/).then(() => doomed.stop('SIGKILL'));
      if ((await run.ended) !== 0) throw new Error(run.output());
      // The summary holds the checksum of every other file.
      const summary = readFileSync(join(folder, name, 'summary.json'), 'utf8');
      const same = expected === undefined ? '' : `; same bytes ${verdict(summary === expected)}`;
      console.log(`  ${name.padEnd(7)}${((performance.now() - start) / 1000).toFixed(1).padStart(6)} s${same}`);
      expected ??= summary;
    }
  }).finally(() => farm.close());
}

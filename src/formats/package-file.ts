import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** The path of a file of this package, such as `dist/viewer.js`, whether the caller is bundled or run from source. */
export function packageFile(path: string): string {
  return createRequire(import.meta.url).resolve(`#package/${path}`);
}

export function programVersion(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}

/** Differs whenever the program does. Its entry files name their parts by content, so they stand for all of it. */
export function buildId(): string {
  const hash = createHash('sha256').update(programVersion());
  for (const name of ['cli.js', 'worker.js', 'kernel.wasm']) hash.update(readFileSync(packageFile(`dist/${name}`)));
  return hash.digest('hex').slice(0, 16);
}

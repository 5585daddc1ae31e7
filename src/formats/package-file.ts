import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** The path of a file of this package, such as `dist/viewer.js`, whether the caller is bundled or run from source. */
export function packageFile(path: string): string {
  return createRequire(import.meta.url).resolve(`#package/${path}`);
}

export function programVersion(): string {
  return (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
}

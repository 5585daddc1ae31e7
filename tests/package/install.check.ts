// `npm run test:install`. It needs the package registry, and takes a few minutes, so `npm test` leaves it out.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

const PROGRAM = `import { InputError, reach, runStudy, type StudySettings } from 'tsunagi';

const study: StudySettings = { earthquake: { uniform: { pgv_cms: 80 } }, buildings: 'results/demo-town/buildings.geojson' };
const { summary } = await runStudy(study, { trials: 128 });
const collapsed: number | undefined = summary.buildings?.collapsed.mean;
// Were the types lost, any text would fit, and this would not compile.
const isTyped: 'nonsense' extends keyof StudySettings | keyof typeof summary ? never : true = true;
const refusal: unknown = await runStudy(study, { queue: 'nowhere' }).catch((error: unknown) => error);
console.log(JSON.stringify([collapsed, isTyped, typeof reach, refusal instanceof InputError]));
`;

// npm's own variables would point a nested npm back at this folder.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function packed() {
  const folder = scratchFolder();
  run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

/** A repository of the files as they are now, whatever has been committed. */
function repository() {
  const folder = scratchFolder();
  cpSync(ROOT, folder, {
    recursive: true,
    filter: (path) => !/^(\.git|node_modules|dist|results)$/.test(relative(ROOT, path)),
  });
  const commit = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
    'commit',
    '--no-verify',
    '-m',
    'All',
  ];
  for (const words of [['init'], ['add', '.'], commit]) run(folder, 'git', ...words);
  return `git+${pathToFileURL(folder).href}`;
}

test.each([
  ['a packed file, without the optional packages', () => [packed(), '--omit=optional']],
  ['a git address', () => [repository()]],
])('installed from %s, the demo runs and a TypeScript program compiles', { timeout: 900_000 }, (_, source) => {
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: ['node'] };
  const folder = scratchFolder({
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions },
    'main.ts': PROGRAM,
  });
  run(
    folder,
    'npm',
    'install',
    '--no-audit',
    '--prefer-offline',
    ...source(),
    ...['typescript', '@types/node'].map((name) => `${name}@${devDependencies[name]}`),
  );
  expect(run(folder, 'npx', '--no', 'tsunagi', 'demo', '--trials', '4096')).toContain('Map and report');
  expect(existsSync(join(folder, 'results/report.html'))).toBe(true);
  run(folder, 'npx', '--no', 'tsc');
  expect(JSON.parse(run(folder, process.execPath, 'main.js'))).toEqual([
    expect.toSatisfy((count) => count > 100),
    true,
    'function',
    true,
  ]);
});

// Bundles the report's page into dist/viewer.js and dist/viewer.css, which each report.html inlines.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const MAP_WORKER = 'node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs';

/** The licence of each bundled package, as one comment: every report is a copy of those packages. */
function licenceNotices(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} is bundled into the viewer but has no licence file.`);
    return `${folder.split('node_modules/').pop()}\n\n${readFileSync(join(root, folder, licence), 'utf8').trim()}`;
  });
  return `/*! This page includes the following packages.\n\n${notices.join('\n\n\n').replaceAll('*/', '* /')}\n*/\n`;
}

export async function buildViewer() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: { viewer: 'src/viewer/main.tsx' },
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    // A page on file:// can start a worker only from text that it holds.
    define: { MAP_WORKER_SOURCE: JSON.stringify(readFileSync(join(root, MAP_WORKER), 'utf8')) },
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  mkdirSync(join(root, 'dist'), { recursive: true });
  for (const { path, text } of outputFiles) {
    const content = path.endsWith('.js') ? licenceNotices(Object.keys(metafile.inputs)) + text : text;
    // Inside a page, these would end the element or change how the browser looks for its end.
    if (/<\/(script|style)|<!--/i.test(content)) throw new Error(`${path} cannot be inlined in a page.`);
    // Browsers hash inline code after turning its line ends into LF.
    writeFileSync(path, content.replace(/\r\n?/g, '\n'));
  }
}

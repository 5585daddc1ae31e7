import { existsSync } from 'node:fs';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeDemoTown } from '../../networks/demo-town.js';
import { noFindings } from '../problems/findings.js';
import type { Problem } from '../problems/input-error.js';
import { counted } from '../problems/wording.js';
import { openQueue } from '../simulation/queue/hand-out.js';
import { damageModelNames, modelledDamage } from '../study/analyses/buildings.js';
import { notebookIn } from '../study/events/notebook.js';
import { loadStudy, parseChange, type Study } from '../study/load-study.js';
import { changesOf } from '../study/options.js';
import { runTown } from '../study/run.js';
import { shakeTown } from '../study/shake-town.js';
import { townSituation } from '../study/start-run.js';
import { type PrepareOptions, prepareTown } from '../study/town.js';
import { checkResultsFolder, REPORT_FILE, writeResults } from '../study/write-results.js';
import { findingLines, summaryLines } from './summary-text.js';
import { printLines, printProblems, withProgress } from './terminal.js';

export interface StudyFlags {
  out: string;
  trials?: number;
  seed?: number;
  threads?: number;
  set?: string[];
  asOf?: string;
  precision?: number;
  cache?: string | false;
  queue?: string;
}

const warn = (problem: Problem): void => printProblems('Warning', [problem]);

export function preparing({ cache, threads }: Pick<StudyFlags, 'cache' | 'threads'>): PrepareOptions {
  return { threads, caching: cache === false ? undefined : { folder: cache, onProblem: warn } };
}

export function studyWithFlags(path: string, flags: Partial<StudyFlags>): Promise<Study> {
  const set = { ...Object.fromEntries((flags.set ?? []).map(parseChange)), ...(flags.asOf && { as_of: flags.asOf }) };
  return loadStudy(path, changesOf({ ...flags, set }));
}

export async function run(path: string, flags: StudyFlags): Promise<void> {
  const study = await studyWithFlags(path, flags);
  await checkResultsFolder(flags.out, study.settings);
  const queue = flags.queue === undefined ? undefined : await openQueue(flags.queue, warn);
  try {
    const onResume = (): void => console.error('Resuming an interrupted run.');
    const notebook = study.settings.earthquake.events ? await notebookIn(flags.out, study, onResume) : undefined;
    const town = await prepareTown(study, noFindings(), preparing(flags));
    const summary = await withProgress(async (work) => {
      const outcome = await runTown(town, { ...work, threads: flags.threads, queue, notebook });
      printProblems('Warning', outcome.summary.warnings);
      printProblems('Warning', await writeResults(outcome, flags.out, work.signal));
      return outcome.summary;
    });
    await notebook?.discard();
    await printLines([...summaryLines(summary), `Map and report: ${resolve(flags.out, REPORT_FILE)}`]);
  } catch (error) {
    if (study.settings.earthquake.events && (error as Error).name === 'AbortError')
      console.error('The same command will go on from the last earthquake that was finished.');
    throw error;
  } finally {
    queue?.close();
  }
}

export async function demo(flags: StudyFlags): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'tsunagi-'));
  try {
    await run(await writeDemoTown(folder, { sizeKm: 1.6 }), flags);
    // A copy to learn from and change, so one that is there already is left alone.
    const copy = join(flags.out, 'demo-town');
    if (!existsSync(copy)) await cp(folder, copy, { recursive: true });
    await printLines([`Its study and input files: ${resolve(copy)}`]);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function check(path: string, flags: Partial<StudyFlags>): Promise<void> {
  const findings = noFindings();
  try {
    const town = await prepareTown(await studyWithFlags(path, flags), findings, preparing(flags));
    const shaken = await shakeTown(town, findings);
    townSituation(town, findings);
    const { streets, buildings } = town;
    if (buildings) for (const name of damageModelNames({ town })) modelledDamage({ town, ...shaken }, buildings, name);
    await printLines([
      town.study.name,
      ...(town.events
        ? [`${counted(town.events.count, 'earthquake')}, of which ${town.events.shown.id} is shown:`]
        : []),
      shaken.source.description,
      '',
      'Inputs',
      ...town.inputs.map(({ layer, file, rows }) => `  ${layer}: ${file}, ${counted(rows, 'row')}`),
      ...(streets
        ? [
            `  The streets make ${counted(streets.network.linkCount, 'link')} and ${counted(streets.network.nodeCount, 'node')}.`,
          ]
        : []),
      ...findingLines(findings.repairs, findings.defaults),
      '',
      `The study can run${findings.warnings.length > 0 ? `, with ${counted(findings.warnings.length, 'warning')}` : ''}.`,
    ]);
  } finally {
    printProblems('Warning', findings.warnings);
  }
}

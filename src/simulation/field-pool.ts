import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { sharedColumn } from '../math/columns.js';
import { LANES } from './draws.js';
import { addTallies, type Tallies } from './tallies.js';
import { ask, borrowThread, returnThread } from './threads.js';

export interface FieldRunner {
  /** Adds one field to the tallies. Its part in them depends on the input and the field's number alone. */
  run(field: number): void;
  tallies: Tallies;
}

/** Work that is repeated for each field. Its input is plain data, which is sent to every thread once. */
export interface FieldJob<Input, Started = FieldRunner | Promise<FieldRunner>> {
  name: string;
  /** About how many links and buildings a field visits, to judge whether threads are worth starting. */
  size(input: Input): number;
  start(input: Input): Started;
}

/** How to run a simulation. None of these changes a result. */
export interface RunControl {
  /** By default, one for each processor, or only the calling thread for small work. */
  threads?: number;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called now and then, and at the end, with the number of trials done and the number in all. */
  onProgress?: (done: number, total: number) => void;
}

/** Other machines that run fields. */
export interface FieldQueue {
  run(work: Work, fields: number, report: (done: number) => void, signal?: AbortSignal): Promise<Tallies>;
}

export interface Work {
  job: string;
  input: unknown;
  /** Its threads end with it, which frees their memory at once. */
  isLarge: boolean;
}

/** The fields of one run. */
export interface Trials extends RunControl {
  queue?: FieldQueue;
  fieldCount: number;
  seed: number;
}

export const MOST_THREADS = 256;
const WORTH_THREADS = 1e6;
const LARGE = 3e5;
const BREATH_MS = 50;

// Places in the counters that the threads share.
const CLAIMED = 0;
const DONE = 1;

interface Assignment extends Work {
  end: number;
  counters: Int32Array;
}

/** Runs fields 0 up to `fields`, and gives the sum of their tallies. `lanes` is the trials of each that the job takes. */
export async function runFields<Input>(
  job: FieldJob<Input>,
  input: Input,
  fields: number,
  control: RunControl & { lanes?: number; queue?: FieldQueue } = {},
): Promise<Tallies> {
  control.signal?.throwIfAborted();
  const wanted = control.threads ?? (job.size(input) * fields < WORTH_THREADS ? 1 : availableParallelism());
  const threads = Math.max(1, Math.min(wanted, fields));
  const { lanes = LANES } = control;
  const report = (done: number): void => control.onProgress?.(done * lanes, fields * lanes);
  report(0);
  const work = { job: job.name, input, isLarge: job.size(input) > LARGE };
  const tallies = await (control.queue
    ? control.queue.run(work, fields, report, control.signal)
    : threads === 1
      ? runHere(await job.start(input), fields, report, control.signal)
      : runOnThreads(work, [0, fields], threads, report, control.signal));
  report(fields);
  return tallies;
}

async function runHere(
  runner: FieldRunner,
  fields: number,
  report: (done: number) => void,
  signal?: AbortSignal,
): Promise<Tallies> {
  let lastBreath = performance.now();
  for (let field = 0; field < fields; field++) {
    if (performance.now() - lastBreath > BREATH_MS) {
      report(field);
      await setImmediate();
      lastBreath = performance.now();
    }
    signal?.throwIfAborted();
    runner.run(field);
  }
  return runner.tallies;
}

/** Runs the fields from `first` up to `end`. */
export async function runOnThreads(
  work: Work,
  [first, end]: readonly [number, number],
  threads: number,
  report: (done: number) => void,
  signal?: AbortSignal,
): Promise<Tallies> {
  const assignment = { ...work, end, counters: sharedColumn(Int32Array, 2) };
  assignment.counters[CLAIMED] = first;
  const workers = Array.from({ length: threads }, borrowThread);
  const finished = Promise.all(workers.map((worker) => ask<Tallies>(worker, assignment)));
  let results: Tallies[] | undefined;
  try {
    while (!results) {
      report(Atomics.load(assignment.counters, DONE));
      results = await Promise.race([finished, setTimeout(BREATH_MS, undefined, { ref: false })]);
      signal?.throwIfAborted();
    }
    return results.reduce(addTallies);
  } finally {
    if (results && !work.isLarge) workers.forEach(returnThread);
    else await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** The body of a worker thread: for each assignment, it claims fields until none is left, and then sends its tallies. */
export async function serveFields(jobs: readonly FieldJob<unknown>[]): Promise<void> {
  for await (const [assignment] of on(parentPort as MessagePort, 'message')) {
    const { job: name, input, end, counters } = assignment as Assignment;
    const job = jobs.find((candidate) => candidate.name === name);
    if (!job) throw new Error(`The worker has no job named ${name}.`);
    const runner = await job.start(input);
    for (let field; (field = Atomics.add(counters, CLAIMED, 1)) < end; Atomics.add(counters, DONE, 1))
      runner.run(field);
    parentPort?.postMessage(runner.tallies);
  }
}

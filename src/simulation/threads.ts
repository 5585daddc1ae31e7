import { Worker } from 'node:worker_threads';
import { packageFile } from '../formats/package-file.js';

/** A thread takes a few tenths of a second to start and warm up, so it waits this long for more work. */
const IDLE_MS = 3000;

const idle = new Map<Worker, NodeJS.Timeout>();

export function borrowThread(): Worker {
  for (const [worker, timer] of idle) {
    clearTimeout(timer);
    idle.delete(worker);
    worker.ref();
    return worker;
  }
  // Flags of the calling program, such as --input-type, can keep a worker from starting.
  return new Worker(packageFile('dist/worker.js'), { execArgv: [] });
}

/** A thread that waits never keeps the program from ending. */
export function returnThread(worker: Worker): void {
  const end = (): void => {
    idle.delete(worker);
    void worker.terminate();
  };
  worker.unref();
  idle.set(worker, setTimeout(end, IDLE_MS).unref());
}

/** Sends a thread some work, and gives its answer. */
export function ask<Answer>(worker: Worker, work: unknown): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const ended = (code: number): void => reject(new Error(`A simulation thread ended early, with code ${code}.`));
    worker.once('error', reject).once('exit', ended);
    worker.once('message', (answer: Answer) => {
      worker.off('error', reject).off('exit', ended);
      resolve(answer);
    });
    worker.postMessage(work);
  });
}

import { printable } from '../problems/wording.js';
import { takeWork } from '../simulation/queue/take-work.js';
import { withProgress } from './terminal.js';

export interface WorkerFlags {
  queue: string;
  threads?: number;
}

export function worker({ queue, threads }: WorkerFlags): Promise<void> {
  return withProgress(({ signal }) =>
    takeWork(queue, { threads, signal, log: (line) => console.error(printable(line)) }),
  );
}

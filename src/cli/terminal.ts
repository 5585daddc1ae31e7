import { once } from 'node:events';
import { SingleBar } from 'cli-progress';
import { describeProblem, type Problem } from '../problems/input-error.js';
import { printable } from '../problems/wording.js';

export async function print(chunks: Iterable<string | Uint8Array>): Promise<void> {
  for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}

/** Any line may hold a user's text, which must not drive the terminal. */
export function printLines(lines: readonly string[]): Promise<void> {
  return print(lines.map((line) => `${printable(line)}\n`));
}

export function printProblems(kind: 'Warning' | 'Error', problems: readonly Problem[]): void {
  for (const problem of problems) process.stderr.write(`${kind}: ${printable(describeProblem(problem))}\n`);
}

export interface Work {
  signal: AbortSignal;
  onProgress: (done: number, total: number, label?: string) => void;
}

/** Runs work with a progress bar, if there is a terminal to show it, and stops it cleanly on Ctrl-C. */
export async function withProgress<Result>(work: (control: Work) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const bar = new SingleBar({
    format: '{label} [{bar}] {percentage}%, {eta_formatted} left',
    barsize: 24,
    clearOnComplete: true,
    // The bar would otherwise take over the signals, and turn off the terminal's line wrapping.
    gracefulExit: false,
    linewrap: true,
  });
  // A second signal finds no listener, and ends the process at once.
  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    return await work({
      signal: controller.signal,
      onProgress(done, total, label = 'Trials') {
        if (done === total) bar.stop();
        else if (bar.isActive) bar.update(done);
        else bar.start(total, done, { label: printable(label) });
      },
    });
  } finally {
    bar.stop();
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}

import { Worker } from 'node:worker_threads';
import { packageFile } from '../formats/package-file.js';
import { InputError } from '../problems/input-error.js';
import type { EngineNews, EngineOrder, EngineSettings, Finished, Prepared } from '../study/live/engine-messages.js';
import type { RunRecord } from '../study/live/saved-run.js';

/** Owns the thread that holds the town. If that dies, the next run starts another. */
export class EngineThread {
  private readonly settings: EngineSettings;
  private worker?: Worker;
  private listener?: (news: EngineNews) => void;

  constructor(settings: EngineSettings) {
    this.settings = settings;
  }

  start(): Promise<Prepared> {
    const worker = (this.worker = new Worker(packageFile('dist/engine.js'), {
      workerData: this.settings,
      execArgv: [],
    }));
    worker.on('message', (news: EngineNews) => this.listener?.(news));
    worker.on('error', (error: Error) => {
      this.worker = undefined;
      this.listener?.({ failure: { stack: error.stack ?? error.message } });
    });
    return this.result<Prepared>().catch(async (error: unknown) => {
      await this.stop();
      throw error;
    });
  }

  async run(
    order: Exclude<EngineOrder, 'cancel'>,
    onProgress: (progress: RunRecord['progress']) => void,
  ): Promise<Finished> {
    if (!this.worker) await this.start();
    this.worker?.postMessage(order);
    return this.result(onProgress);
  }

  cancel(): void {
    this.worker?.postMessage('cancel');
  }

  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  private result<Result>(onProgress?: (progress: RunRecord['progress']) => void): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.listener = (news) => {
        if ('progress' in news) onProgress?.(news.progress);
        else if ('result' in news) resolve(news.result as Result);
        else reject(news.failure.problems ? new InputError(news.failure.problems) : new Error(news.failure.stack));
      };
    });
  }
}

import { Worker } from 'node:worker_threads';
import { packagePath } from '../../targets/index.ts';
import { isQuery } from '../traffic/exchange.ts';
import type { Outcome, Task, WorkerSettings } from './protocol.ts';

const MEGABYTE = 1024 * 1024;

/** The worker thread. One that dies or hangs is replaced when the next exchange comes. */
export class ShadowThread {
  private worker?: Worker;
  private finish?: (outcome: Outcome | string) => void;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly onDeath: (reason: string) => void,
  ) {
    this.worker = this.start();
  }

  /** One at a time. Gives the reason if the thread did not live to reply. */
  run(task: Task): Promise<Outcome | string> {
    const { exchange } = task;
    return new Promise((resolve) => {
      const worker = (this.worker ??= this.start());
      const giveUp = (): void => this.bury(worker, 'the shadow took longer than --shadow-timeout');
      const timer = setTimeout(giveUp, this.settings.limits.shadowMilliseconds);
      this.finish = (outcome) => {
        clearTimeout(timer);
        this.finish = undefined;
        resolve(outcome);
      };
      // The text of a query stays here too, to be named if the thread dies of it.
      const moved = isQuery(exchange) ? [exchange.response] : [exchange.request, exchange.response];
      worker.postMessage(
        task,
        moved.map(({ body }) => body.buffer as ArrayBuffer),
      );
    });
  }

  async stop(reason: string): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    this.finish?.(reason);
    await worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(packagePath('dist', 'proxy', 'shadow', 'shadow.worker.js'), {
      workerData: this.settings,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: Math.ceil(this.settings.limits.shadowMemoryBytes / MEGABYTE) },
    });
    worker.on('message', (outcome: Outcome) => worker === this.worker && this.finish?.(outcome));
    worker.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const isOutOfMemory = code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.bury(
        worker,
        isOutOfMemory ? 'the shadow ran out of memory (--shadow-memory)' : `the shadow died [${message}]`,
      );
    });
    worker.on('exit', () => this.bury(worker, 'the shadow died'));
    return worker;
  }

  private bury(worker: Worker, reason: string): void {
    if (worker !== this.worker) return;
    this.onDeath(reason);
    void this.stop(reason);
  }
}

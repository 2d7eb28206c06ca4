import { parentPort, workerData } from 'node:worker_threads';
import type { Task, WorkerSettings } from './protocol.ts';
import { Shadow } from './shadow.ts';

const shadow = new Shadow(workerData as WorkerSettings);

// A rejection ends the thread. The main thread then counts the exchange as skipped, and starts another.
parentPort?.on('message', async (task: Task) => parentPort?.postMessage(await shadow.take(task)));

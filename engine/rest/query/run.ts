import { setImmediate } from 'node:timers/promises';
import { ElasticsearchError } from '../../common/index.ts';
import { stepQuery, type QueryResult } from '../../execution/index.ts';
import { queryOptionsOf, type Cluster } from '../cluster.ts';
import type { QueryBody } from './request.ts';

export interface FinishedQuery {
  readonly body: QueryBody;
  readonly result: QueryResult;
  readonly startMillis: number;
  readonly tookNanos: number;
}

/** How long a query runs before other requests get a turn. */
const TURN_MILLIS = 10;

export async function runInTurns(cluster: Cluster, body: QueryBody, signal?: AbortSignal): Promise<FinishedQuery> {
  const startMillis = Date.now();
  const start = performance.now();
  const steps = stepQuery(cluster.store, body.request, { ...queryOptionsOf(cluster), now: BigInt(startMillis) });
  for (let turnStart = start; ;) {
    if (signal?.aborted) throw new ElasticsearchError(400, 'task_cancelled_exception', 'task cancelled');
    const step = steps.next();
    const now = performance.now();
    if (step.done) return { body, result: step.value, startMillis, tookNanos: Math.round((now - start) * 1e6) };
    if (now - turnStart < TURN_MILLIS) continue;
    await setImmediate();
    turnStart = performance.now();
  }
}

import { setImmediate } from 'node:timers/promises';
import { ElasticsearchError, Restart, Tenant } from '../../common/index.ts';
import { stepQuery } from '../../execution/index.ts';
import { queryOptionsOf, type Cluster } from '../cluster.ts';
import type { FinishedQuery, QueryBody } from './exchange.ts';

/** How long a query runs before other requests get a turn. */
const TURN_MILLIS = 10;

export async function runInTurns(cluster: Cluster, body: QueryBody, signal?: AbortSignal): Promise<FinishedQuery> {
  const startMillis = Date.now();
  const tenant = new Tenant(cluster.limits.allQueriesBytes);
  const options = { ...queryOptionsOf(cluster), tenant };
  for (;;) {
    try {
      const result = await takeTurns(stepQuery(cluster.store, body.request, options), signal);
      return { body, result, startMillis, tookNanos: Math.round((performance.now() - tenant.start) * 1e6) };
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
      await error.prepare(signal);
    } finally {
      tenant.releaseAll();
    }
  }
}

/** Runs work to its end, and lets other requests in between its steps. */
export async function takeTurns<T>(steps: Iterator<void, T>, signal?: AbortSignal): Promise<T> {
  for (let turnStart = performance.now(); ;) {
    if (signal?.aborted) throw new ElasticsearchError(400, 'task_cancelled_exception', 'task cancelled');
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - turnStart < TURN_MILLIS) continue;
    await setImmediate();
    turnStart = performance.now();
  }
}

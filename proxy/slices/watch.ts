import { setTimeout as sleep } from 'node:timers/promises';
import { stringifyJson, type Answer } from '../../engine/index.ts';
import { answerOf, jsonBodyOf, type Target } from '../../targets/index.ts';
import { arrayAt, numberAt } from '../data/cluster.ts';
import type { Question } from '../questions/question.ts';

const PAUSE_MILLISECONDS = 30;
/** Allows for the clocks of two nodes. */
const SKEW_MILLISECONDS = 50;

/**
 * Asks a query that may outlast the time between two refreshes. It sees each shard as that was when its drivers
 * started, which its profile tells. So the documents need hold only until then, and are watched while it runs.
 */
export async function askWatching(
  question: Question,
  target: Target,
  holds: () => Promise<boolean>,
): Promise<{ answer: Answer; held: boolean }> {
  let [isRunning, heldUntil, startedBy] = [true, -Infinity, Infinity];
  const query: Target['query'] = async (request) => {
    const response = await target.request({
      method: 'POST',
      path: '/_query',
      body: stringifyJson({ ...request, profile: true }),
    });
    const received = performance.now();
    const drivers = arrayAt(jsonBodyOf(response), 'profile', 'drivers');
    const [start, stop] = ['start_millis', 'stop_millis'].map((key) =>
      Math.max(...drivers.map((it) => numberAt(it, key))),
    );
    if (stop >= start && drivers.length > 0) startedBy = received - (stop - start) + SKEW_MILLISECONDS;
    return answerOf(response);
  };
  const watch = async (): Promise<boolean> => {
    for (;;) {
      const [sent, isLast] = [performance.now(), !isRunning];
      if (!(await holds())) return false;
      if (isLast) return true;
      heldUntil = sent;
      await sleep(PAUSE_MILLISECONDS);
    }
  };
  const asking = question.ask({ ...target, query }, Date.now()).finally(() => (isRunning = false));
  const [answer, heldThroughout] = await Promise.all([asking, watch()]);
  return { answer, held: heldThroughout || heldUntil >= startedBy };
}

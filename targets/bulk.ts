import { setTimeout as sleep } from 'node:timers/promises';
import { isJsonArray, isJsonObject, stringifyJson, type Json, type JsonObject } from '../engine/index.ts';

export interface BulkItem {
  readonly action: 'index' | 'create' | 'update' | 'delete';
  readonly metadata: JsonObject;
  readonly body: string;
}

const BATCH_ITEMS = 10_000;

export function bulkText(items: readonly BulkItem[]): string {
  const linesOf = ({ action, metadata, body }: BulkItem): string =>
    `{"${action}":${stringifyJson(metadata)}}\n${action === 'delete' ? '' : `${body}\n`}`;
  return items.map(linesOf).join('');
}

const member = (json: Json | undefined, key: string): JsonObject | undefined =>
  isJsonObject(json) && isJsonObject(json[key]) ? json[key] : undefined;

/** A 429 for a whole request means that none of it was carried out. */
async function postWhenFree(
  post: (body: string) => Promise<JsonObject>,
  body: string,
  delays: readonly number[],
): Promise<JsonObject> {
  try {
    return await post(body);
  } catch (error) {
    if ((error as { status?: number }).status !== 429 || delays.length === 0) throw error;
    await sleep(delays[0]);
    return postWhenFree(post, body, delays.slice(1));
  }
}

/**
 * Posts the items in batches, and gives for each its error, if it has one. A busy cluster answers 429 for some items, or
 * for the whole request: those are sent again after each of the delays. `post` rejects with an error that has the `status`.
 */
export async function sendBulk(
  post: (body: string) => Promise<JsonObject>,
  items: readonly BulkItem[],
  retryDelays: readonly number[] = [],
): Promise<(JsonObject | undefined)[]> {
  const errors: (JsonObject | undefined)[] = [];
  const busy: number[] = [];
  for (let start = 0; start < items.length; start += BATCH_ITEMS) {
    const batch = items.slice(start, start + BATCH_ITEMS);
    const { items: outcomes } = await postWhenFree(post, bulkText(batch), retryDelays);
    batch.forEach(({ action }, at) => {
      const outcome = member(isJsonArray(outcomes) ? outcomes[at] : undefined, action);
      errors.push(member(outcome, 'error'));
      if (Number(outcome?.status) === 429) busy.push(start + at);
    });
  }
  const isOnlyBusy = busy.length > 0 && busy.length === errors.filter(Boolean).length;
  if (!isOnlyBusy || retryDelays.length === 0) return errors;
  await sleep(retryDelays[0]);
  const retried = await sendBulk(
    post,
    busy.map((at) => items[at]),
    retryDelays.slice(1),
  );
  busy.forEach((at, i) => (errors[at] = retried[i]));
  return errors;
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseJsonKeepingNumbers, stringifyJson, type Json } from '../engine/index.ts';
import { jsonBodyOf, type Target } from '../targets/index.ts';

interface RecordedIndex {
  readonly mappings?: Json;
  readonly settings?: Json;
  readonly docs: readonly Json[];
  readonly ids?: readonly Json[];
}

export function recordedIndices(folder: string): [string, RecordedIndex][] {
  const text = readFileSync(join(folder, 'indices.json'), 'utf8');
  return Object.entries(parseJsonKeepingNumbers(text) as unknown as Record<string, RecordedIndex>);
}

export async function loadIndex(target: Pick<Target, 'request'>, name: string, index: RecordedIndex): Promise<void> {
  const send = async (method: string, path: string, body: string): Promise<void> => {
    const response = await target.request({ method, path, body, headers: { 'content-type': 'application/json' } });
    if (response.status !== 200 || jsonBodyOf(response)?.errors) throw new Error(`${method} ${path} failed`);
  };
  const { mappings, settings, docs, ids } = index;
  await send('PUT', `/${name}`, stringifyJson({ mappings, settings }));
  const lines = docs.flatMap((doc, at) => [{ index: { _id: ids?.[at] ?? String(at) } }, doc]);
  const body = lines.map((line) => `${stringifyJson(line)}\n`).join('');
  if (body) await send('POST', `/${name}/_bulk?refresh=true`, body);
}

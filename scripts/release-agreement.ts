// Asks a real node and the engine's dialect for its release whether each recorded query is accepted.
//   npx tsx scripts/release-agreement.ts DIR TARGET [--show] [--answers FILE]
// DIR is as for recorded.ts. TARGET is an empty node, such as jars:8.16.0. --answers keeps its answers for the next run.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  dialectHas,
  dialectOfVersion,
  parseJsonKeepingNumbers,
  stringifyJson,
  type JsonObject,
} from '../engine/index.ts';
import { jsonBodyOf, openTarget, type Target } from '../targets/index.ts';
import { loadIndex, recordedIndices } from './recorded-indices.ts';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { show: { type: 'boolean' }, answers: { type: 'string' } },
});
if (positionals.length !== 2) throw new Error('usage: release-agreement.ts DIR TARGET [--show] [--answers FILE]');
const [folder, name] = positionals;
const node = await openTarget(name);
const dialect = dialectOfVersion(node.version);
const engine = await openTarget(`engine:${dialect}`);
const kept = options.answers !== undefined && existsSync(options.answers) ? options.answers : undefined;

/** The error's reason, or nothing if the query is accepted. */
async function refusalBy(target: Target, request: JsonObject): Promise<string> {
  const headers = { 'content-type': 'application/json' };
  const response = await target.request({ method: 'POST', path: '/_query', headers, body: stringifyJson(request) });
  return response.status === 200 ? '' : stringifyJson((jsonBodyOf(response)?.error as JsonObject).reason);
}

// The node from jars has no `version` field type before 8.19. Neither side gets such fields, nor queries that name one.
const lacking: string[] = [];
for (const [index, { mappings, docs, ids, settings }] of recordedIndices(folder)) {
  const fields = Object.entries(((mappings as JsonObject | undefined)?.properties ?? {}) as Record<string, JsonObject>);
  const dropped = fields.filter(([, { type }]) => type === 'version').map(([field]) => field);
  const without = (object: unknown): JsonObject =>
    Object.fromEntries(Object.entries(object as JsonObject).filter(([field]) => !dropped.includes(field)));
  const properties = without(Object.fromEntries(fields));
  const canJoin = dialectHas(dialect, 'lookup_join');
  const reduced = {
    ids,
    settings: canJoin ? settings : undefined,
    mappings: { ...(mappings as JsonObject), properties },
    docs: docs.map(without),
  };
  for (const target of kept ? [engine] : [engine, node]) await loadIndex(target, index, reduced);
  lacking.push(...dropped);
}

const all = readdirSync(folder)
  .filter((file) => file.endsWith('.ndjson'))
  .flatMap((file) => readFileSync(join(folder, file), 'utf8').trimEnd().split('\n'))
  .map((line) => (parseJsonKeepingNumbers(line) as JsonObject).request as JsonObject);
const requests = all.filter((request) => !new RegExp(`\\b(${lacking.join('|')})\\b`).test(stringifyJson(request)));
const answers = kept ? (JSON.parse(readFileSync(kept, 'utf8')) as string[]) : [];
let agreed = 0;
for (const [at, request] of requests.entries()) {
  const [theirs, ours] = [(answers[at] ??= await refusalBy(node, request)), await refusalBy(engine, request)];
  if (!theirs === !ours) agreed++;
  else if (options.show) console.log(`${stringifyJson(request)}\n  ${theirs ? `node: ${theirs}` : `engine: ${ours}`}`);
}
if (options.answers !== undefined) writeFileSync(options.answers, JSON.stringify(answers));
await node.close();
const share = ((100 * agreed) / requests.length).toFixed(1);
console.log(
  `${engine.name} agrees on ${agreed} of ${requests.length} (${share}%); ${all.length - requests.length} left out`,
);

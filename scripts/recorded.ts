// Runs recorded cases through the engine, and lists each wrong answer or warning that no known divergence explains.
//   npx tsx scripts/recorded.ts DIR [GROUP...] [--errors] [--known] [--show N]
// DIR holds indices.json and a GROUP.ndjson for each group. --errors adds the cases that fail, --known the explained ones.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { compareAnswers } from '../compare/index.ts';
import {
  Engine,
  parseJsonKeepingNumbers,
  stringifyJson,
  type Answer,
  type Json,
  type JsonNumber,
  type QueryRequest,
} from '../engine/index.ts';
import { formatResult, summarize, type Result } from '../reports/index.ts';
import { answerOf, DEFAULT_VERSION, jsonBodyOf } from '../targets/index.ts';

interface RecordedIndex {
  readonly mappings?: Json;
  readonly settings?: Json;
  readonly docs: readonly Json[];
  readonly ids?: readonly Json[];
}

interface Expected {
  readonly status: JsonNumber;
  readonly type: string;
  readonly reason: string;
  readonly columns: readonly (readonly [string, string])[];
  readonly values: Json;
  /** As quoted in the header. Missing where they depend on the plan. */
  readonly warnings?: readonly string[];
}

const SIDES = { primary: { name: 'recorded', version: DEFAULT_VERSION }, shadow: { name: 'engine' } };

async function loadIndices(engine: Engine, file: string): Promise<void> {
  const indices = parseJsonKeepingNumbers(readFileSync(file, 'utf8')) as unknown as Record<string, RecordedIndex>;
  const send = async (method: string, path: string, body: string): Promise<void> => {
    const response = await engine.request({ method, path, body });
    if (response.status !== 200 || jsonBodyOf(response)?.errors)
      throw new Error(`${method} ${path} failed for ${file}`);
  };
  for (const [name, { mappings, settings, docs, ids }] of Object.entries(indices)) {
    await send('PUT', `/${name}`, stringifyJson({ mappings, settings }));
    const lines = docs.flatMap((doc, at) => [{ index: { _id: ids?.[at] ?? String(at) } }, doc]);
    const body = lines.map((line) => `${stringifyJson(line)}\n`).join('');
    if (body) await send('POST', `/${name}/_bulk?refresh=true`, body);
  }
}

function recordedAnswer({ status: digits, type, reason, columns, values, warnings = [] }: Expected): Answer {
  const status = Number(digits.value);
  if (status !== 200) return { ok: false, status, type, reason };
  const body = stringifyJson({ columns: columns.map(([name, type]) => ({ name, type })), values });
  return answerOf({ status, headers: { warning: warnings.map((text) => `299 recorded "${text}"`) }, body });
}

function judge(engine: Engine, file: string, text: string, line: number): Result {
  const { request, expect } = parseJsonKeepingNumbers(text) as unknown as { request: QueryRequest; expect: Expected };
  const primary = recordedAnswer(expect);
  const shadow = engine.answer(request, { determinacy: true });
  const comparison = compareAnswers(primary, shadow, {
    request,
    primaryVersion: DEFAULT_VERSION,
    engine: 'shadow',
    replayOn: engine,
    ignoreWarnings: expect.warnings === undefined,
  });
  return { id: `${file}:${line}`, name: '', file: basename(file), line, request, primary, shadow, ...comparison };
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { errors: { type: 'boolean' }, known: { type: 'boolean' }, show: { type: 'string', default: 'Infinity' } },
});
if (positionals.length === 0) throw new Error('usage: recorded.ts DIR [GROUP...] [--errors] [--known] [--show N]');
const [folder, ...groups] = positionals;
const files = groups.length > 0 ? groups.map((group) => `${group}.ndjson`) : readdirSync(folder);
const engine = new Engine();
await loadIndices(engine, join(folder, 'indices.json'));

for (const file of files.filter((name) => name.endsWith('.ndjson'))) {
  const lines = readFileSync(join(folder, file), 'utf8').trimEnd().split('\n');
  const results = lines
    .map((text, at) => judge(engine, file, text, at + 1))
    .filter(({ primary }) => options.errors || primary?.ok);
  const listed = results.filter(({ verdict }) => verdict === 'mismatch' || (options.known && verdict === 'known'));
  for (const result of listed.slice(0, Number(options.show))) console.log(`${formatResult(result, SIDES)}\n`);
  const summary = summarize(results);
  console.log(
    `${file}: ${Object.entries(summary)
      .map(([verdict, count]) => `${count} ${verdict}`)
      .join(', ')}`,
  );
  if (summary.mismatch > 0) process.exitCode = 1;
}

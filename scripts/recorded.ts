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
import { answerOf, DEFAULT_VERSION } from '../targets/index.ts';
import { loadIndex, recordedIndices } from './recorded-indices.ts';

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
for (const [name, index] of recordedIndices(folder)) await loadIndex(engine, name, index);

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

import { shapeOf, titleOf, type Result, type Run, type Side, type Timing } from '../reports/index.ts';
import type { Target } from '../targets/index.ts';
import { meetsRealNode } from './confirmed.ts';
import { Session } from './session.ts';
import type { SuiteCase, SuiteFile } from './suite.ts';
import type { CaseOptions, Outcome } from './test-file.ts';

export interface RunOptions extends CaseOptions {
  /** The words of the command, without its paths and its filter. With them, each result says how to see it again. */
  readonly command?: readonly string[];
  /** Called after each test. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Checks one target against the expectations. */
export async function runSuite(suite: readonly SuiteFile[], target: Target, options: RunOptions = {}): Promise<Run> {
  if (options.record && target.isStandIn) {
    throw new Error('--record needs a real Elasticsearch as its target, such as --target elasticsearch');
  }
  const session = new Session(target, options.load);
  const results = await eachCase(suite, options, async (file, test) => [await runCase(file, test, session, options)]);
  return { command: 'run', primary: { name: 'expected' }, shadow: sideOf(target), results, notes: notesOf(session) };
}

export async function runCase(
  file: SuiteFile,
  test: SuiteCase,
  session: Session,
  options: RunOptions,
): Promise<Result> {
  const strictTypes = options.strictTypes ?? file.isOwn;
  const [result] = await resultsOf(file, test, options, async () => [
    await test.run(session, { ...options, strictTypes }),
  ]);
  const isConfirmedNow = !session.target.isStandIn && result.verdict === 'match';
  if (!file.isOwn || !test.requirements || isConfirmedNow || (await meetsRealNode(test.requirements))) return result;
  return { ...result, isUnconfirmed: true };
}

/** Checks two targets against each other, on the queries alone. */
export async function diffSuite(
  suite: readonly SuiteFile[],
  primary: Target,
  shadow: Target,
  options: RunOptions = {},
): Promise<Run> {
  const [first, second] = [new Session(primary, options.load), new Session(shadow, options.load)];
  const timings: Timing[] = [];
  const results = await eachCase(suite, options, (file, test) =>
    resultsOf(file, test, options, async () =>
      (await test.diff(first, second, options)).map(({ pairs, ...outcome }) => {
        if (pairs && outcome.request) timings.push({ shape: shapeOf(outcome.request.query), pairs });
        return outcome;
      }),
    ),
  );
  return {
    command: 'diff',
    primary: sideOf(primary),
    shadow: sideOf(shadow),
    results,
    timings,
    notes: notesOf(first, second),
  };
}

async function eachCase(
  suite: readonly SuiteFile[],
  { onProgress }: RunOptions,
  check: (file: SuiteFile, test: SuiteCase) => Promise<Result[]>,
): Promise<Result[]> {
  const total = suite.flatMap(({ cases }) => cases).length;
  const results: Result[][] = [];
  for (const file of suite) {
    try {
      for (const test of file.cases) {
        results.push(await check(file, test));
        onProgress?.(results.length, total);
      }
    } finally {
      file.save?.();
    }
  }
  return results.flat();
}

async function resultsOf(
  { file }: SuiteFile,
  { id, name, line }: SuiteCase,
  { command }: RunOptions,
  check: () => Promise<Outcome[]>,
): Promise<Result[]> {
  const start = performance.now();
  const outcomes = await check().catch((cause: Error) => {
    // The query that takes a server down is the one thing that its user wants to know.
    throw new Error(`${cause.message}\nThe run stopped at ${titleOf({ file, line, name })}`, { cause });
  });
  const milliseconds = Math.round((performance.now() - start) / outcomes.length);
  return outcomes.map(({ primary, shadow, ...outcome }, at) => {
    const step = outcomes.length > 1 ? ` (query ${at + 1})` : '';
    const result = { id: id + step, name: name + step, file, line, milliseconds, ...outcome };
    // Of a match, reports need only the columns.
    if (outcome.verdict === 'match')
      return {
        ...result,
        shadow: shadow?.ok ? { ok: true, columns: shadow.columns, rows: [], warnings: [] } : undefined,
      };
    const which =
      file === undefined ? ['--query', outcome.request?.query ?? ''] : [file, '--filter', `^${escapeRegExp(name)}$`];
    return { ...result, primary, shadow, reproduce: command && [...command, ...which] };
  });
}

function notesOf(...sessions: Session[]): string[] {
  return sessions.flatMap(({ capabilities }) => capabilities.refusal ?? []);
}

function sideOf({ name, version }: Target): Side {
  return { name, version };
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

import { hollownessOf, skipped } from '../../compare/index.ts';
import type { Answer } from '../../engine/index.ts';
import { shapeOf, type Result, type Run, type Timing } from '../../reports/index.ts';
import { loadData, timeBoth, type Data } from '../../spec-runner/index.ts';
import type { Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import type { ShadowData } from '../data/shadow-data.ts';
import { Throttle } from '../data/throttle.ts';
import { observed } from '../decode/response.ts';
import { notCompared } from '../incomparable.ts';
import { nameOf } from '../journal/reader.ts';
import type { RecordedIndex } from '../journal/record.ts';
import { missingData } from '../journal/recorded-dataset.ts';
import { withDefaults } from '../limits.ts';
import { questionOf } from '../questions/question-of.ts';
import { dataFor, judgeFor, type Surroundings } from '../shadow/judge-for.ts';
import type { Judgement } from '../shadow/judgement.ts';
import { Pace } from '../slices/pace.ts';
import { asOf } from './as-of.ts';
import type { Replayable } from './saved.ts';
import { Stage } from './stage.ts';

export interface ReplayOptions {
  /** The journal that the records are from. */
  readonly journal: string;
  /** Loaded into both targets, in place of what the journal has kept. */
  readonly data?: Data;
  readonly copyBytes?: number;
  /** How often two clusters are timed on each query. By default as often as it was sent, within a bound. */
  readonly repeat?: number;
  /** The words of the command. With them, each result says how to see it again. */
  readonly command?: readonly string[];
  readonly warn: (text: string) => void;
}

/** Enough to tell a slower shape among a thousand. */
const MOST_ROUNDS = 20;

/** Both sides were loaded alike, and nobody else writes to them. */
const SAME_DATA: ShadowData = {
  mirror: async () => {},
  prepare: async () => undefined,
  establish: async () => ({ stillHolds: async () => true }),
};

/** Judges the requests of the records anew, by the proxy's rules. */
export async function replay(
  records: readonly Replayable[],
  primary: Target,
  shadow: Target,
  options: ReplayOptions,
): Promise<Run> {
  const { journal, command } = options;
  if (options.data) for (const target of [primary, shadow]) await loadData(target, options.data);
  const needsStage = !options.data && primary.kind !== 'url' && shadow.kind !== 'url';
  const stage = new Stage(journal, needsStage ? [primary, shadow] : []);
  const judge = judgeOf(primary, shadow, options);

  const keptIn = ({ data }: Replayable): Replayable['data'] =>
    data && missingData(journal, data) === undefined ? data : undefined;
  const allKept = lastOfEachName(records.flatMap((record) => keptIn(record) ?? []));
  const results: Result[] = [];
  const timings: Timing[] = [];
  // Those that bring their own data come last, so that the others' is loaded once.
  for (const record of records.toSorted((a, b) => Number(!!keptIn(a)) - Number(!!keptIn(b)))) {
    const start = performance.now();
    const [own, then] = [keptIn(record), { ...record, request: asOf(record, Date.now()) }];
    const judgement: Judgement = await (own ? stage.show(own) : stage.showWhatLoads(allKept))
      .then(() => judge(then))
      .catch(notCompared);
    const reproduce = command && [...command, '--id', record.id];
    results.push({ ...resultOf(then, judgement), reproduce, milliseconds: Math.round(performance.now() - start) });
    const { request, eql, requests = 1 } = then;
    // A verdict on a sample means that the whole is too much to ask again.
    const isTimed = judgement.basis !== 'sample' && judgement.answers?.every((answer) => answer?.ok);
    if (request && isTimed && !primary.isStandIn && !shadow.isStandIn) {
      const asks = [primary, shadow].map((target) => () => questionOf({ request, eql }).ask(target, Date.now()));
      const pairs = await timeBoth(asks, options.repeat ?? Math.min(requests, MOST_ROUNDS)).catch(() => []);
      timings.push({ shape: shapeOf(request.query), pairs });
    }
  }
  const [first, second] = [primary, shadow].map(({ name, version }) => ({ name, version }));
  return { command: 'replay', primary: first, shadow: second, results, timings };
}

function judgeOf(
  primaryTarget: Target,
  shadow: Target,
  { copyBytes, warn }: ReplayOptions,
): (record: Replayable) => Promise<Judgement> {
  const limits = withDefaults({ copyBytes });
  const surroundings = { limits, throttle: new Throttle(), pace: new Pace(limits.documentsASecond), warn };
  const data = dataOf(primaryTarget, shadow, surroundings);
  const judge = judgeFor(primaryTarget, shadow, data, surroundings);
  const primary = new Cluster(primaryTarget, 'primary');
  return async ({ request, eql, redacted, status, obstacle }) => {
    if (obstacle) return obstacle;
    if (redacted) return skipped('the journal was written with --redact');
    if (!request) return skipped('the proxy could not read the request');
    const question = questionOf({ request, eql });
    if (primaryTarget.kind !== 'url') await data.prepare(primary, question.sources);
    const time = Date.now();
    const answer = await question.ask(primaryTarget, time);
    // Two sides that both lack the index would agree, and prove nothing.
    if (status === 200 && lacksIndex(answer)) return skipped('the data that the query read is not there; see --data');
    return judge.judge({ question, primary, seen: observed(answer), time });
  };
}

/** A side that this tool started takes its data from a side that is somebody's cluster. */
function dataOf(primary: Target, shadow: Target, surroundings: Surroundings): ShadowData {
  if (primary.kind === 'url') return dataFor(shadow, surroundings);
  if (shadow.kind !== 'url') return SAME_DATA;
  const [copy, original] = [dataFor(primary, surroundings, 'primary'), new Cluster(shadow, 'shadow')];
  return {
    ...SAME_DATA,
    prepare: (_, sources) => copy.prepare(original, sources),
    establish: (_, sources, usesField) => copy.establish(original, sources, usesField),
  };
}

function lacksIndex(answer: Answer): boolean {
  return !answer.ok && /Unknown index|no such index/.test(answer.reason);
}

function lastOfEachName(indices: readonly RecordedIndex[]): RecordedIndex[] {
  return [...new Map(indices.map((index) => [index.name, index])).values()];
}

function resultOf(
  { id, shape, request: asked, origin, requests }: Replayable,
  { answers, indices, slice, shadowMilliseconds, request = asked, ...comparison }: Judgement,
): Result {
  const [primary, shadow] = answers ?? [];
  const result = { id, name: nameOf(id, shape), ...origin, request, requests, ...comparison };
  if (comparison.verdict !== 'match') return { ...result, primary, shadow };
  const reason = (request && shadow && hollownessOf(request, shadow)) ?? result.reason;
  // Of a match, reports need only the columns.
  return {
    ...result,
    reason,
    shadow: shadow?.ok ? { ok: true, columns: shadow.columns, rows: [], warnings: [] } : undefined,
  };
}

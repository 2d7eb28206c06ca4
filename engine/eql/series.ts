// What a sequence or a sample must look like, whatever the indices.
import { parsingError, type Problem, type Source } from '../common/index.ts';
import type { Expression } from '../evaluation/index.ts';
import { DATES, NUMBERS, STRINGS } from '../types/index.ts';
import { lower } from './lower.ts';
import { refuse, type Scope } from './scope.ts';
import { stepsOf, type Amount, type Series, type Step } from './tree.ts';

const MAX_RUNS = 100;
const MAX_SEQUENCE_STEPS = 256;
const MAX_SAMPLE_STEPS = 5;
const MILLIS = new Map(Object.entries({ ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }));

export const runsOf = ({ runs }: Step): number => Number(runs?.amount ?? 1);

/** In nanoseconds. */
export function spanOf({ source, amount, unit }: Amount): bigint {
  if (amount.includes('.'))
    throw parsingError(source, `Decimal time interval [${amount}] not supported; please use an positive integer`);
  if (Number(amount) <= 0) throw parsingError(source, `A positive maxspan value is required; found [${amount}]`);
  const millis = unit === null ? undefined : MILLIS.get(unit);
  if (millis !== undefined) return BigInt(amount) * BigInt(millis) * 1_000_000n;
  const cause = unit === null ? 'No time unit specified' : `Unrecognized time unit [${unit}] in [${source.text}]`;
  throw parsingError(source, `${cause}, please specify one of [ms, s, m, h, d]`);
}

function* faultsOfSequence({ source, steps, until, maxspan, lateKeys }: Series): Iterable<[Source, string]> {
  if (lateKeys) yield [lateKeys[0].source, 'Please specify sequence [by] before [with] not after'];
  const wrongRuns = steps.flatMap(({ runs }) =>
    runs && !(/^\d+$/.test(runs.source.text) && Number(runs.amount) >= 1 && Number(runs.amount) <= MAX_RUNS)
      ? runs
      : [],
  );
  for (const runs of wrongRuns)
    yield [runs.source, `[runs] must be a whole number from 1 to ${MAX_RUNS}; found [${runs.source.text}]`];
  const count = wrongRuns.length > 0 ? 2 : steps.reduce((sum, step) => sum + runsOf(step), 0);
  if (count < 2) yield [source, `A sequence requires a minimum of 2 queries, found [${count}]`];
  if (count > MAX_SEQUENCE_STEPS)
    yield [source, `Sequence cannot contain more than ${MAX_SEQUENCE_STEPS} queries; found [${count}]`];
  const missing = steps.find(({ isMissing }) => isMissing);
  if (missing && !maxspan) yield [missing.source, '[maxspan] is required for sequences with missing events queries'];
  if (steps.every(({ isMissing }) => isMissing))
    yield [source, 'A sequence requires at least one positive event query; found none'];
  if (until?.isMissing) yield [until.source, '[until] cannot be a missing event'];
}

function* faultsOfSample({ source, keys, steps, until, maxspan, pipes }: Series): Iterable<[Source, string]> {
  if (pipes.length > 0) yield [pipes[0].source, 'Samples do not support pipes yet'];
  if (maxspan) yield [maxspan.source, 'A sample does not support [with maxspan]'];
  if (until) yield [until.source, 'A sample does not support [until]'];
  for (const step of steps) {
    const names = [...keys, ...step.keys].map((key) => (key.kind === 'field' ? key.name : key.source.text));
    const repeated = names.find((name, at) => names.indexOf(name) < at);
    if (repeated) yield [step.source, `Join keys must be used only once, found duplicates: [${repeated}]`];
    if (step.runs) yield [step.runs.source, 'A sample does not support [with runs]'];
    if (step.isMissing) yield [step.source, 'A sample does not support missing events'];
  }
  if (steps.length < 2) yield [source, `A sample requires a minimum of 2 queries, found [${steps.length}]`];
  if (steps.length > MAX_SAMPLE_STEPS)
    yield [source, `A sample cannot contain more than ${MAX_SAMPLE_STEPS} queries, found [${steps.length}]`];
  if (keys.length + steps[0].keys.length === 0) yield [source, 'A sample must have at least one join key, found none'];
}

/** All that is wrong with its form, but for the value of `maxspan`. */
export function problemsOfSeries(series: Series): Problem[] {
  if (series.kind === 'join') return [{ source: series.source, message: 'Queries using [join] are not supported' }];
  const faults = [...(series.kind === 'sample' ? faultsOfSample(series) : faultsOfSequence(series))];
  const [expected, ...counts] = stepsOf(series).map(({ keys }) => keys.length);
  for (const [at, found] of counts.entries()) {
    const message = `Inconsistent number of join keys specified; expected [${expected}] but found [${found}]`;
    if (found !== expected) faults.push([stepsOf(series)[at + 1].source, message]);
  }
  return faults.map(([source, message]) => ({ source, message }));
}

export function keysOf(series: Series, step: Step, scope: Scope): Expression[] {
  return [...series.keys, ...step.keys].map((key) => scope.exact(lower(key, scope)));
}

/** Takes the keys of two steps. */
export function checkKeyTypes(first: readonly Expression[], other: readonly Expression[], kind: string): void {
  for (const [at, { type, source }] of other.slice(0, first.length).entries()) {
    const wanted = first[at].type;
    const isAlike = [NUMBERS, STRINGS, DATES].some((family) => family.includes(type) && family.includes(wanted));
    if (isAlike || type === wanted || type === 'null' || wanted === 'null') continue;
    const key = `${kind === 'sample' ? 'Sample' : 'Sequence'} key [${source.text}] type [${type}]`;
    refuse(source, `${key} is incompatible with key [${first[at].source.text}] type [${wanted}]`);
  }
}

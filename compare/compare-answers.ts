import { tryParseQuery, type Answer, type Success } from '../engine/index.ts';
import { ignoring } from './cells.ts';
import { compareColumnNames, compareColumnTypes } from './columns.ts';
import { criteriaFor, type Criteria } from './criteria.ts';
import { explain } from './divergences/index.ts';
import { compareFailures, dependingOnPlan } from './failures.ts';
import { isLatentError } from './latent-errors.ts';
import type { CompareOptions } from './options.ts';
import { compareRows } from './rows.ts';
import { judged, type Comparison, type Difference, type SideName } from './verdict.ts';
import { compareWarnings, isDefaultLimitWarning, placeOfWarning } from './warnings.ts';

/** Checks all that is determined about two answers to one query, and nothing else. Messages name the primary first. */
export function compareAnswers(primary: Answer, shadow: Answer, options: CompareOptions): Comparison {
  const comparison = compareStrictly(primary, shadow, options);
  if (comparison.verdict !== 'mismatch') return comparison;
  if (failsOnSkippedRow(primary, shadow, options)) return dependingOnPlan(comparison.differences[0].message);
  if (options.knownDivergences === false) return comparison;
  const { request, engine, expectation, replayOn, ignoreWarnings } = options;
  const agree = (a: Answer, b: Answer): boolean =>
    compareStrictly(a, b, { request, ignoreWarnings }).verdict === 'match';
  const blame = (side: SideName, wrong: Answer, right: Answer): string | undefined => {
    const version = options[`${side}Version`];
    if (version === undefined || engine === side || engine === 'both') return undefined;
    return explain({ request, version, wrong, right, engine: replayOn, agree });
  };
  const ofPrimary = expectation ? undefined : blame('primary', primary, shadow);
  const divergence = ofPrimary ?? blame('shadow', shadow, primary);
  if (divergence === undefined) return comparison;
  return { ...comparison, verdict: 'known', divergence, wrongSide: ofPrimary ? 'primary' : 'shadow' };
}

/** One side refuses a value that the other never came to. A spec's expectation is held to. */
function failsOnSkippedRow(
  primary: Answer,
  shadow: Answer,
  { request, replayOn, expectation }: CompareOptions,
): boolean {
  const failures = [primary, shadow].filter((answer) => !answer.ok);
  if (!replayOn || expectation || failures.length !== 1 || failures[0].status !== 400) return false;
  const commands = tryParseQuery(request)?.commands ?? [];
  // If the query as it stands fails on the engine, that is no matter of the plan.
  return isLatentError(failures[0], commands, replayOn) && replayOn.answer(request).ok;
}

function compareStrictly(primary: Answer, shadow: Answer, options: CompareOptions): Comparison {
  return primary.ok && shadow.ok ? compareSuccesses(primary, shadow, options) : compareFailures(primary, shadow);
}

function compareSuccesses(primary: Success, shadow: Success, options: CompareOptions): Comparison {
  if (primary.partial || shadow.partial) {
    const whose = primary.partial
      ? shadow.partial
        ? 'both answers are'
        : 'the first answer is'
      : 'the second answer is';
    const failure = primary.shardFailure ?? shadow.shardFailure;
    const cause = failure ? ` with ${failure.type}` : '';
    return judged([{ kind: 'partial', message: `${whose} partial: a shard failed${cause}` }]);
  }
  const names = compareColumnNames(primary.columns, shadow.columns);
  if (names.length > 0) return judged(names);
  const types = compareColumnTypes(primary.columns, shadow.columns);
  if (types.length > 0) return judged(types);

  const criteria = criteriaFor(primary, shadow, options);
  const tables = { columns: primary.columns, cells: criteria.cells, primary: primary.rows, shadow: shadow.rows };
  const rows = compareRows(tables, criteria.rows);
  const warnings = options.ignoreWarnings ? [] : warningDifferences(primary, shadow, criteria, options);
  const { doubt } = criteria;
  if (!doubt || rows.length === 0) return judged([...rows, ...warnings]);

  const { columns } = doubt;
  const cells = ignoring(criteria.cells, (column) => columns?.includes(column) ?? true);
  const certain = [...(columns ? compareRows({ ...tables, cells }, criteria.rows) : []), ...warnings];
  return certain.length > 0 ? judged(certain) : { verdict: 'undetermined', differences: [], reason: doubt.reason };
}

function warningDifferences(
  primary: Success,
  shadow: Success,
  { warnings, doubt }: Criteria,
  { expectation }: CompareOptions,
): Difference[] {
  let [first, second] = [primary.warnings, shadow.warnings];
  if (expectation) {
    [first, second] = [first, second].map((texts) => texts.filter((text) => !isDefaultLimitWarning(text)));
  }
  // Other rows raise other warnings.
  const doubtful = doubt === undefined ? [] : [...first, ...second].flatMap((text) => placeOfWarning(text) ?? []);
  return compareWarnings(first, second, { ...warnings, optionalAt: [...warnings.optionalAt, ...doubtful] });
}

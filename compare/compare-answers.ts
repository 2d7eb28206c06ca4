import { tryParseQuery, type Answer, type Success } from '../engine/index.ts';
import { ignoring } from './cells.ts';
import { compareColumnNames, compareColumnTypes } from './columns.ts';
import { criteriaFor, type Criteria, type Unproven } from './criteria.ts';
import { explain } from './divergences/index.ts';
import { compareFailures, dependingOnPlan } from './failures.ts';
import { isLatentError } from './latent-errors.ts';
import type { CompareOptions } from './options.ts';
import { compareRows, type Tables } from './rows.ts';
import { explained } from './upgrades.ts';
import { judged, type Comparison, type Difference, type SideName } from './verdict.ts';
import { compareWarnings, isDefaultLimitWarning, placeOfWarning } from './warnings.ts';

/** Checks all that is determined about two answers to one query, and nothing else. Messages name the primary first. */
export function compareAnswers(primary: Answer, shadow: Answer, options: CompareOptions): Comparison {
  const comparison = compareStrictly(primary, shadow, options);
  if (comparison.verdict === 'undetermined') return besideAvoidedError(primary, shadow, options) ?? comparison;
  if (comparison.verdict !== 'mismatch') return comparison;
  if (failsOnSkippedRow(primary, shadow, options)) return dependingOnPlan(comparison.differences[0].message);
  if (options.knownDivergences === false) return comparison;
  const { request, engine, expectation, replayOn, ignoreWarnings } = options;
  const agree = (a: Answer, b: Answer): boolean =>
    compareStrictly(a, b, { request, ignoreWarnings }).verdict === 'match';
  const blame = (side: SideName, wrong: Answer, right: Answer): string | undefined => {
    const version = options[`${side}Version`];
    if (version === undefined || engine === side || engine === 'both') return undefined;
    const beside = (right: Answer | undefined): string | undefined =>
      right && explain({ request, version, wrong, right, engine: replayOn, agree });
    // A crash may come before all that the engine fails on.
    return beside(right) ?? (!wrong.ok || wrong.partial ? beside(forgivenAnswer(right, options)) : undefined);
  };
  if (primary.ok && primary.partial && shadow.ok && shadow.partial) {
    const ofFirst = blame('primary', primary, { ...shadow, partial: false });
    const ofSecond = ofFirst && blame('shadow', shadow, { ...primary, partial: false });
    return ofSecond ? explained(comparison, ofSecond, 'both', options) : comparison;
  }
  const ofPrimary = expectation ? undefined : blame('primary', primary, shadow);
  const divergence = ofPrimary ?? blame('shadow', shadow, primary);
  if (divergence === undefined) return comparison;
  return explained(comparison, divergence, ofPrimary ? 'primary' : 'shadow', options);
}

/**
 * The engine fails on something that another plan need not come to. That lets the other side succeed, but only with
 * the rows that are left if what fails gives null. Gives nothing if it has those.
 */
function besideAvoidedError(primary: Answer, shadow: Answer, options: CompareOptions): Comparison | undefined {
  const failure = primary.ok ? shadow : primary;
  const forgiven = primary.ok === shadow.ok ? undefined : forgivenAnswer(failure, options);
  if (failure.ok || !forgiven?.ok) return undefined;
  const [first, second] = primary.ok ? [primary, forgiven] : [forgiven, shadow];
  const comparison = compareAnswers(first, second, { ...options, ignoreWarnings: true });
  if (comparison.differences.length === 0) return undefined;
  const differences = comparison.differences.map(({ kind, message }) => ({ kind, message }));
  const reason = `the engine fails with ${failure.type}, and a plan that avoids this would give another answer`;
  return { reason, ...comparison, differences };
}

function forgivenAnswer(answer: Answer, { request, replayOn }: CompareOptions): Answer | undefined {
  return !answer.ok && answer.dependsOnRows
    ? replayOn?.answer(request, { determinacy: true, forgives: true })
    : undefined;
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
  if (rows.length + warnings.length === 0) {
    const open = criteria.unproven?.find((it) => differsUnder(it, tables, primary, shadow, options));
    return open ? { verdict: 'undetermined', differences: [], reason: open.reason } : judged([]);
  }
  if (!doubt || rows.length === 0) return judged([...rows, ...warnings]);

  const { columns } = doubt;
  const cells = ignoring(criteria.cells, (column) => columns?.includes(column) ?? true);
  const certain = [...(columns ? compareRows({ ...tables, cells }, criteria.rows) : []), ...warnings];
  return certain.length > 0 ? judged(certain) : { verdict: 'undetermined', differences: [], reason: doubt.reason };
}

function differsUnder(
  stricter: Unproven,
  tables: Tables,
  primary: Success,
  shadow: Success,
  options: CompareOptions,
): boolean {
  if ('rows' in stricter)
    return compareRows({ ...tables, cells: stricter.cells ?? tables.cells }, stricter.rows).length > 0;
  return !options.ignoreWarnings && compareWarnings(primary.warnings, shadow.warnings, stricter.warnings).length > 0;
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

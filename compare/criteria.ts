import {
  determinacyOfQuery,
  EXACT,
  type Certainty,
  type Determinacy,
  type QueryDeterminacy,
  type QueryRequest,
  type Success,
  type WarningDeterminacy,
} from '../engine/index.ts';
import { cellRule, type CellRule } from './cells.ts';
import { compareColumnNames } from './columns.ts';
import type { CompareOptions, ExpectationOptions } from './options.ts';
import { pairRows } from './pairing.ts';
import type { RowRule } from './rows.ts';
import { rowRuleFromKeys, runsOfEqualKeys } from './ties.ts';
import type { SideName } from './verdict.ts';
import { defaultLimitIn, placeOfWarning } from './warnings.ts';

/** What two successful answers with the same columns must have in common. */
export interface Criteria {
  readonly cells: readonly CellRule[];
  readonly rows: RowRule;
  readonly warnings: WarningDeterminacy;
  readonly doubt?: Doubt;
  readonly unproven?: readonly Unproven[];
}

/** A stricter rule that may or may not hold, as the query alone does not tell. Answers that break it are no match. */
export type Unproven = { readonly reason: string } & (
  { readonly rows: RowRule; readonly cells?: readonly CellRule[] } | { readonly warnings: WarningDeterminacy }
);

export const CHOICE_AT_LIMIT = 'LIMIT keeps other rows, which may tie with those that it drops';
export const HIDDEN_CHOICE_AT_LIMIT = 'LIMIT chooses among rows whose order the answer does not show';

/** A part of the answers that mostly agrees, but need not. */
export interface Doubt {
  readonly reason: string;
  /** Without it, the number of rows is in doubt as well as all their cells. */
  readonly columns?: readonly number[];
}

const ALL_WARNINGS: WarningDeterminacy = { required: [], optionalAt: [] };

/** Elasticsearch records this many failures at one place; which ones, if there are more, depends on the shards. */
const RECORDED_FAILURES = 20;

/** Such a warning comes from reading the query, whatever the rows and the plan. */
const ABOUT_THE_TEXT =
  /^Line \S+ (?!evaluation of \[|[\w.$]+(?:Exception|Error)\b).*(?:deprecated|need to be removed|shadowed by)/;

export function criteriaFor(primary: Success, shadow: Success, options: CompareOptions): Criteria {
  if (options.expectation) return fromExpectation(shadow, options.expectation);
  if (shadow.determinacy) return fromEngine('shadow', shadow, shadow.determinacy);
  if (primary.determinacy) return fromEngine('primary', primary, primary.determinacy);
  const { reference } = options;
  if (reference?.ok && reference.determinacy?.rows.kind === 'determined' && hasSameShape(reference, primary)) {
    return borrow(fromEngine('primary', reference, reference.determinacy), reference, primary);
  }
  return fromQuery(primary, shadow, options.request);
}

function cellRules({ columns }: Success, certainties: readonly Certainty[], digits?: number): CellRule[] {
  return columns.map(({ type }, column) => cellRule(type, certainties.at(column) ?? EXACT, digits));
}

function inAnyOrder(model: SideName, { rows }: Success): RowRule {
  return { model, runs: [rows.length], spares: [] };
}

function fromEngine(model: SideName, answer: Success, { rows, columns, warnings }: Determinacy): Criteria {
  const cells = cellRules(answer, columns);
  if (rows.kind === 'determined') return { cells, warnings, rows: { model, runs: rows.runs, spares: rows.spares } };
  return { cells, warnings, rows: inAnyOrder(model, answer), doubt: { reason: rows.reason } };
}

/** A spec's author vouches for each value, so one that the engine calls volatile is checked too. */
function fromExpectation(actual: Success, { ignoreOrder, significantDigits }: ExpectationOptions): Criteria {
  const asWritten: RowRule = { model: 'shadow', runs: actual.rows.map(() => 1), spares: [] };
  const { determinacy } = actual;
  const criteria = determinacy
    ? fromEngine('shadow', actual, determinacy)
    : { rows: asWritten, warnings: ALL_WARNINGS };
  const certainties = (determinacy?.columns ?? []).map((certainty): Certainty =>
    certainty.precision === 'volatile' ? { ...certainty, precision: 'float' } : certainty,
  );
  return {
    ...criteria,
    cells: cellRules(actual, certainties, significantDigits),
    rows: ignoreOrder ? { ...criteria.rows, runs: [actual.rows.length] } : criteria.rows,
  };
}

function hasSameShape(a: Success, b: Success): boolean {
  return a.rows.length === b.rows.length && compareColumnNames(a.columns, b.columns).length === 0;
}

/** Restates the engine's spares for the primary, which may have made another choice among the tied rows. */
function borrow(criteria: Criteria, reference: Success, primary: Success): Criteria {
  const { runs, spares } = criteria.rows;
  const lastRun = reference.rows.length - (runs.at(-1) ?? 0);
  const candidates = [...reference.rows.slice(lastRun), ...spares];
  const { left, right } = pairRows(primary.rows.slice(lastRun), candidates, criteria.cells);
  return { ...criteria, rows: { ...criteria.rows, spares: left.length > 0 ? [] : right.map((at) => candidates[at]) } };
}

function fromQuery(primary: Success, shadow: Success, request: QueryRequest): Criteria {
  const rowCount = Math.max(primary.rows.length, shadow.rows.length);
  const texts = [...primary.warnings, ...shadow.warnings];
  const known = determinacyOfQuery(request, {
    columns: primary.columns,
    rowCount,
    defaultLimit: defaultLimitIn(texts),
  });
  const cells = cellRules(primary, known.columns);
  const rows = rowRuleFromKeys(primary.rows, shadow.rows, cells, known);
  const warnings = warningsFromQuery(texts, known, rowCount);

  const unproven = unprovenBy(known, primary, rows);
  const reason = known.doubt;
  if (reason !== undefined) {
    const doubt = { reason, columns: known.isCountDetermined ? [...cells.keys()] : undefined };
    return { cells, warnings, rows: inAnyOrder('primary', primary), doubt, unproven };
  }
  const columns = [...cells.keys()].filter((column) => known.columns[column].doubt !== undefined);
  const reasons = columns.map(
    (column) => `[${primary.columns[column].name}] depends on ${known.columns[column].doubt}`,
  );
  const doubt = columns.length > 0 ? { reason: reasons.join('; '), columns } : undefined;
  return { cells, rows, warnings, doubt, unproven };
}

function unprovenBy(known: QueryDeterminacy, primary: Success, rule: RowRule): Unproven[] {
  const uncut = { ...rule, tiedColumns: undefined };
  const inOrder = { ...uncut, runs: runsOfEqualKeys(primary.rows, known) };
  const exact = known.columns.map((it) => (it.precision === 'approximate' ? EXACT : it));
  const isEstimated = exact.some((it, column) => it !== known.columns[column]);
  const rules: (Unproven | false)[] = [
    known.mayBeCut && { rows: uncut, reason: known.hasHiddenKeys ? HIDDEN_CHOICE_AT_LIMIT : CHOICE_AT_LIMIT },
    { rows: inOrder, reason: 'the order differs, and the answer does not show whether those rows tie' },
    isEstimated && { rows: uncut, cells: cellRules(primary, exact), reason: 'two estimates are close, but not equal' },
    { warnings: ALL_WARNINGS, reason: 'the warnings differ, and the plan decides which rows raise one' },
  ];
  return rules.filter((it) => it !== false);
}

function warningsFromQuery(texts: readonly string[], known: QueryDeterminacy, rowCount: number): WarningDeterminacy {
  const allAreRecorded = known.showsEvaluatedRows && rowCount <= RECORDED_FAILURES;
  const isRequired = (text: string): boolean =>
    known.steadyPlaces.has(placeOfWarning(text) ?? '') && (allAreRecorded || /^Line \S+ evaluation of \[/.test(text));
  const required = texts.filter((text) => isRequired(text) || ABOUT_THE_TEXT.test(text));
  return { required, optionalAt: texts.flatMap((text) => placeOfWarning(text) ?? []) };
}

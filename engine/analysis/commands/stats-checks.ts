// What may stand where in STATS.
import {
  argumentsOf,
  descendants,
  fingerprint,
  isConstant,
  nameInErrors,
  type Expression,
} from '../../evaluation/index.ts';
import type { ast } from '../../syntax/index.ts';
import { COUNTERS, DIGESTS, TEMPORAL_AMOUNTS } from '../../types/index.ts';
import type { Analysis } from '../analysis.ts';
import { checkFullText, refuseFullText } from '../full-text.ts';
import { isGroupingCall, requireCondition } from '../placement.ts';
import type { Column } from '../../plan/index.ts';

const ALREADY_A_KEY = 'cannot be used as an aggregate once declared in the STATS BY clause';

export interface GroupKey {
  readonly written: ast.Field;
  readonly value: Expression;
  /** Holds the key for each input row. */
  readonly column: Column;
}

export interface StatsField {
  readonly written: ast.AggregateField;
  readonly value: Expression;
  readonly where?: Expression;
}

/** The key that an expression is, by name or by being the same computation. */
export function keyFor(keys: readonly GroupKey[], expression: Expression): GroupKey | undefined {
  if (expression.kind === 'column') return keys.find(({ column }) => column.id === expression.id);
  const print = fingerprint(expression);
  return keys.find(({ value }) => fingerprint(value) === print);
}

function isAggregate(expression: Expression): boolean {
  return expression.kind === 'aggregate';
}

export function checkKey(
  analysis: Analysis,
  { value, written }: { value: Expression; written: Pick<ast.Field, 'source'> },
): void {
  refuseFullText(analysis, value);
  for (const node of descendants(value)) {
    if (isAggregate(node)) analysis.refuse(node.source, `cannot use an aggregate [${node.source.text}] for grouping`);
    if (!isGroupingCall(node)) continue;
    for (const { source } of descendants(node).slice(1).filter(isGroupingCall)) {
      analysis.refuse(source, `cannot nest grouping functions; found [${source.text}] inside [${node.source.text}]`);
    }
  }
  if (
    TEMPORAL_AMOUNTS.includes(value.type) ||
    COUNTERS.includes(value.type) ||
    [...DIGESTS, 'histogram', 'aggregate_metric_double'].includes(value.type)
  ) {
    analysis.refuse(written.source, `cannot group by on [${value.type}] type for grouping [${written.source.text}]`);
  }
}

function refuseUngroupedCall(analysis: Analysis, keys: readonly GroupKey[], call: Expression): void {
  if (keyFor(keys, call)) return;
  analysis.refuse(call.source, `can only use grouping function [${call.source.text}] as part of the BY clause`);
}

function checkWhere(analysis: Analysis, keys: readonly GroupKey[], field: StatsField, where: Expression): void {
  const { text } = field.written.source;
  if (!descendants(field.value).some((node) => isAggregate(node) || node.kind === 'unresolved')) {
    analysis.refuse(where.source, `WHERE clause allowed only for aggregate functions, none found in [${text}]`);
  }
  requireCondition(analysis, where);
  checkFullText(analysis, where);
  for (const node of descendants(where)) {
    if (isAggregate(node)) {
      analysis.refuse(
        node.source,
        `cannot use aggregate function [${node.source.text}] in aggregate WHERE clause [${text}]`,
      );
    } else if (isGroupingCall(node)) refuseUngroupedCall(analysis, keys, node);
  }
}

/** Outside of aggregates, only constants and keys may be used, and a key not on its own. */
function checkGrouped(analysis: Analysis, keys: readonly GroupKey[], node: Expression, isWhole: boolean): void {
  const { source } = node;
  if (isAggregate(node)) {
    for (const inner of descendants(node).slice(1).filter(isAggregate)) {
      const message = `nested aggregations [${inner.source.text}] not allowed inside other aggregations [${source.text}]`;
      analysis.refuse(inner.source, message);
    }
  } else if (isGroupingCall(node)) {
    refuseUngroupedCall(analysis, keys, node);
    if (isWhole && keyFor(keys, node)) {
      analysis.refuse(source, `grouping function [${source.text}] ${ALREADY_A_KEY}`);
    }
  } else if (isConstant(node)) {
    return;
  } else if (keyFor(keys, node) && (isWhole || node.kind === 'column')) {
    if (isWhole) analysis.refuse(source, `grouping key [${source.text}] ${ALREADY_A_KEY}`);
  } else if (node.kind === 'column' || node.kind === 'union') {
    const holder = keys.find(({ value }) => descendants(value).some((part) => fingerprint(part) === fingerprint(node)));
    const rule = holder
      ? `cannot be used as an aggregate once declared in the STATS BY grouping key [${holder.written.source.text}]`
      : 'must appear in the STATS BY clause or be used in an aggregate function';
    analysis.refuse(source, `column [${nameInErrors(node)}] ${rule}`);
  } else {
    for (const argument of argumentsOf(node)) checkGrouped(analysis, keys, argument, false);
  }
}

export function checkField(analysis: Analysis, keys: readonly GroupKey[], field: StatsField): void {
  const { value, where } = field;
  if (!where && isConstant(value)) {
    analysis.refuse(value.source, `expected an aggregate function but found [${value.source.text}]`);
  }
  if (where) checkWhere(analysis, keys, field, where);
  checkGrouped(analysis, keys, value, true);
  refuseFullText(analysis, value);
}

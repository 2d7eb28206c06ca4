// The first STATS after TS aggregates twice: each time series within each bucket, and then those results by group.
import { unsupported, type Source } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import {
  descendants,
  fingerprint,
  isCallOf,
  isConstant,
  mapArguments,
  type AggregateExpression,
  type CallExpression,
  type Expression,
} from '../../evaluation/index.ts';
import { findFunction, type AggregateFunction } from '../../functions/index.ts';
import { pipelineOf, type Aggregate } from '../../plan/index.ts';
import { withoutText, type DataType } from '../../types/index.ts';
import { reference, type Analysis, type TimeSeries } from '../analysis.ts';
import type { GroupKey, StatsField } from './stats-checks.ts';

export const SERIES_COLUMN = '_timeseries';

export function isOverTime(node: Expression): boolean {
  return node.kind === 'aggregate' && node.definition.overTime !== undefined;
}

function aggregateOf(name: string, value: Expression): AggregateExpression {
  const definition = findFunction(name) as AggregateFunction;
  const type = withoutText(value.type.replace('counter_', '') as DataType);
  return { kind: 'aggregate', definition, args: [value], type, isUntyped: value.isUntyped, source: value.source };
}

/** The call that rounds the timestamp, if a key is one or names a column that one computed. */
function bucketOf(analysis: Analysis, series: TimeSeries, value: Expression): CallExpression | undefined {
  if (value.kind === 'column') {
    const nodes = analysis.scope.node ? pipelineOf(analysis.scope.node) : [];
    const made = nodes
      .flatMap((node) => (node.kind === 'eval' ? node.assignments : []))
      .find(({ column }) => column.id === value.id);
    return made && bucketOf(analysis, series, made.value);
  }
  const isBucket = isCallOf(value, 'bucket', 'tbucket', 'date_trunc');
  return isBucket && value.args.some((it) => it.kind === 'column' && it.id === series.timestamp.id) ? value : undefined;
}

/** Pushes the first aggregation, and gives the keys and the fields of the second. */
export function aggregateSeries(
  analysis: Analysis,
  series: TimeSeries,
  source: Source,
  written: { readonly keys: readonly GroupKey[]; readonly fields: readonly StatsField[] },
): { keys: GroupKey[]; fields: StatsField[] } {
  const aggregates = new Map<string, Aggregate>();
  const perSeries = (call: AggregateExpression, where: Expression | undefined): Expression => {
    for (const inner of descendants(call)
      .slice(1)
      .filter(({ kind }) => kind === 'aggregate'))
      analysis.refuse(
        inner.source,
        `cannot use aggregate function [${inner.source.text}] inside over-time aggregation function [${call.source.text}]`,
      );
    const print = `${fingerprint(call)} where ${where ? fingerprint(where) : ''}`;
    const aggregate = aggregates.get(print) ?? { column: analysis.newColumn(call.source.text, call), call, where };
    aggregates.set(print, aggregate);
    return reference(aggregate.column, call.source);
  };
  // A field outside of any such aggregate stands for its last sample.
  const input = (node: Expression, where: Expression | undefined): Expression => {
    if (node.kind === 'aggregate' && isOverTime(node)) return perSeries(node, where);
    if (isConstant(node) || node.kind === 'unresolved') return node;
    if (descendants(node).some(isOverTime)) return mapArguments(node, (argument) => input(argument, where));
    if (/histogram|tdigest|aggregate_metric/.test(node.type))
      throw unsupported(`a bare field of type [${node.type}] after TS`);
    return perSeries(aggregateOf('last_over_time', node), where);
  };
  const kinds = new Set<'bare' | 'wrapped'>();
  const outer = (node: Expression, where: Expression | undefined): Expression => {
    if (node.kind !== 'aggregate') return mapArguments(node, (argument) => outer(argument, where));
    kinds.add(isOverTime(node) ? 'bare' : 'wrapped');
    // Each group then has one row, whose value this takes.
    if (isOverTime(node)) return { ...aggregateOf('values', perSeries(node, where)), source: node.source };
    if (node.args.every(isConstant)) throw unsupported(`[${node.source.text}] after TS`);
    return { ...node, args: node.args.map((argument) => input(argument, where)) };
  };
  const fields = written.fields.map(({ written, value, where }) => ({ written, value: outer(value, where) }));

  const [bucket, ...further] = written.keys.flatMap(({ column, value }) => {
    const call = bucketOf(analysis, series, value);
    return call ? { column, call } : [];
  });
  if (further.length > 0) analysis.refuse(further[0].call.source, 'expected at most one time bucket');
  const keys = [...written.keys];
  if (kinds.has('bare')) {
    const other = keys.find(({ value }) => !bucketOf(analysis, series, value));
    if (kinds.size > 1 || other)
      analysis.refuse(
        source,
        'Cannot mix time-series aggregates with other aggregates or groupings than a time bucket',
      );
    if (!dialectHas(analysis.context.dialect, 'ts_groups_by_all'))
      analysis.refuse(source, 'a time-series aggregate must be inside another aggregate');
    const value = reference(series.dimensions, source);
    const field = { source, value: { kind: 'name', source, name: SERIES_COLUMN } } as const;
    keys.unshift({ written: field, value, column: series.dimensions });
  }
  const computed = keys.filter(({ column, value }) => value.kind !== 'column' || value.id !== column.id);
  analysis.push({ kind: 'eval', source, assignments: computed.map(({ column, value }) => ({ column, value })) });
  analysis.push({
    kind: 'series',
    source,
    dimensions: series.dimensions,
    timestamp: series.timestamp,
    bucket,
    carried: keys.map(({ column }) => column),
    aggregates: [...aggregates.values()],
  });
  return { keys: keys.map((key) => ({ ...key, value: reference(key.column, key.value.source) })), fields };
}

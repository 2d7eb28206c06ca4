// The arguments that TRANGE, TBUCKET and WITHOUT have without their being written.
import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../common/index.ts';
import type { Expression } from '../evaluation/index.ts';
import { findFunction, type ScalarFunction } from '../functions/index.ts';
import type { ast } from '../syntax/index.ts';
import { TEMPORAL_AMOUNTS } from '../types/index.ts';
import { reference, type Analysis } from './analysis.ts';

/** The range of `@timestamp` that every document of a filter must lie in. */
function timeRangeIn(filter: Json | undefined): JsonObject | undefined {
  if (isJsonArray(filter)) return filter.map(timeRangeIn).find(Boolean);
  if (!isJsonObject(filter)) return undefined;
  const { range, bool } = filter;
  if (isJsonObject(range) && isJsonObject(range['@timestamp'])) return range['@timestamp'];
  return isJsonObject(bool) ? (timeRangeIn(bool.filter) ?? timeRangeIn(bool.must)) : undefined;
}

export function withImpliedBounds(analysis: Analysis, call: ast.Call): ast.Call {
  const { source, args } = call;
  const [only] = args;
  const name = args.length === 1 && only.kind === 'literal' ? call.name.toLowerCase() : undefined;
  if (
    only?.kind === 'literal' &&
    name === 'trange' &&
    (only.type === 'keyword' || TEMPORAL_AMOUNTS.includes(only.type))
  ) {
    const now: ast.Call = { kind: 'call', source, name: 'now', args: [] };
    const amount: ast.Expression =
      only.type === 'keyword' ? { kind: 'cast', source, value: only, type: 'time_duration' } : only;
    return { ...call, args: [{ kind: 'operation', source, operator: '-', args: [now, amount] }, now] };
  }
  const range =
    name === 'tbucket' && only.kind === 'literal' && only.type === 'integer' && timeRangeIn(analysis.options.filter);
  const bounds = range
    ? [range.gte ?? range.gt, range.lte ?? range.lt].filter((bound) => typeof bound === 'string')
    : [];
  if (bounds.length < 2) return call;
  return {
    ...call,
    args: [only, ...bounds.map((value): ast.Literal => ({ kind: 'literal', source, type: 'keyword', value }))],
  };
}

export function resolveWithout(analysis: Analysis, { source, args }: ast.Call): Expression | undefined {
  const { series } = analysis.scope;
  if (!series)
    return analysis.fail(source, 'WITHOUT is only supported in time-series queries (i.e. TS | ...) at the moment');
  const names = args.flatMap((argument): Expression[] => {
    const column = argument.kind === 'name' ? analysis.findUsable(argument) : undefined;
    if (column?.isUntyped || series.dimensionNames.has(column?.field ?? ''))
      return [{ kind: 'literal', source: argument.source, type: 'keyword', value: column?.field ?? '' }];
    return (
      analysis.fail(
        argument.source,
        `WITHOUT requires dimension fields, but [${argument.source.text}] is not a dimension`,
      ) ?? []
    );
  });
  const definition = findFunction('without') as ScalarFunction;
  return { kind: 'call', definition, args: [reference(series.dimensions, source), ...names], type: 'keyword', source };
}

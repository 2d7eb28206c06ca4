// ROW, EVAL and STATS: the commands that give names to expressions.
import { parsingError, placeOf, verificationError } from '../../common/index.ts';
import type * as ast from '../ast.ts';
import type * as tree from '../read/tree.ts';
import { descendantsOf, nameOfField } from '../walk.ts';
import { inside, type Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { buildName } from './names.ts';

export function buildField({ source, name, value }: tree.Field, outer: Context): ast.Field {
  const context = inside(source, outer);
  return { source, ...(name && { name: buildName(name, context).name }), value: buildExpression(value, context) };
}

function buildAggregate({ source, field: node, where: filter }: tree.Aggregate, context: Context): ast.AggregateField {
  const field = buildField(node, context);
  if (!filter) return field;
  const where = buildExpression(filter, context);
  if (field.value.kind !== 'name' && field.value.kind !== 'literal') return { ...field, source, where };
  throw parsingError(where.source, `WHERE clause allowed only for aggregate functions [${source.text}]`);
}

/** Goes by the text alone, and so comes before any name is looked up. */
function refuseRepeatedKeys(aggregates: readonly ast.AggregateField[], by: readonly ast.Field[]): void {
  const keys = new Set(by.map(nameOfField));
  const used = new Set(
    by.flatMap(({ value }) => descendantsOf(value)).flatMap((node) => (node.kind === 'name' ? node.name : [])),
  );
  for (const { value, where } of aggregates) {
    if (where || value.kind === 'call') continue;
    if (!descendantsOf(value).some(({ kind }) => kind === 'name' || kind === 'call')) continue;
    const { source } = value;
    const message = keys.has(source.text)
      ? `grouping key [${source.text}] already specified in the STATS BY clause`
      : used.has(source.text) && `Cannot specify grouping expression [${source.text}] as an aggregate`;
    if (message) throw verificationError([{ source, message }]);
  }
}

export function buildStats(node: tree.Stats, context: Context): ast.Stats | ast.InlineStats {
  const { kind, source } = node;
  if (/^INLINESTATS/i.test(source.text))
    context.warn(`Line ${placeOf(source)}: INLINESTATS is deprecated, use INLINE STATS instead`);
  const by = node.by.map((field) => buildField(field, context));
  const aggregates = node.aggregates.map((aggregate) => buildAggregate(aggregate, context));
  if (aggregates.length + by.length === 0) {
    throw parsingError(source, `At least one aggregation or grouping expression required in [${source.text}]`);
  }
  refuseRepeatedKeys(aggregates, by);
  return { kind, source, aggregates, by };
}

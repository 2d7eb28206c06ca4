import type { ColumnId } from '../../columns/index.ts';
import { placeOf, unsupported } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import {
  descendants,
  fingerprint,
  isCallOf,
  isConstant,
  mapArguments,
  type AggregateExpression,
  type Expression,
} from '../../evaluation/index.ts';
import { nameOfField, type ast } from '../../syntax/index.ts';
import { lastOfEachName, reference, type Analysis } from '../analysis.ts';
import {
  pipelineOf,
  type Aggregate,
  type Assignment,
  type Column,
  type Expansion,
  type PlanNode,
} from '../../plan/index.ts';
import { resolveExpression } from '../resolve-expression.ts';
import { assign, fieldName, originOf } from './assignment.ts';
import { checkField, checkKey, keyFor, type GroupKey, type StatsField } from './stats-checks.ts';
import { aggregateSeries, isOverTime, SERIES_COLUMN } from './time-series.ts';

type StatsCommand = Extract<ast.Command, { kind: 'stats' | 'inline stats' }>;

function warnOfShadowing(analysis: Analysis, fields: readonly ast.Field[]): void {
  const last = new Map(fields.map((field) => [nameOfField(field), field]));
  for (const field of fields.toReversed()) {
    const name = nameOfField(field);
    const winner = last.get(name) ?? field;
    if (winner === field) continue;
    analysis.context.warnings.add(
      `Line ${placeOf(field.source)}: Field '${name}' shadowed by field at line ${placeOf(winner.source)}`,
    );
  }
}

function resolveKeys(analysis: Analysis, command: StatsCommand): GroupKey[] {
  return command.by.flatMap((written) => {
    const value = resolveExpression(analysis, written.value);
    if (!value) return [];
    const isPlain = written.name === undefined && value.kind === 'column';
    const column = isPlain
      ? { ...value, field: undefined, origin: originOf(analysis, written.value) }
      : assign(
          analysis,
          isCallOf(value, 'without') ? (written.name ?? SERIES_COLUMN) : fieldName(written),
          value,
          written.value,
        ).column;
    return [{ written, value, column }];
  });
}

/** The column that an expression merely copies, as far back as the last MV_EXPAND. */
function copiedColumn(nodes: readonly PlanNode[], value: Expression): ColumnId | undefined {
  if (value.kind === 'call') {
    const [subject] = value.args;
    const isIdleCast = value.definition.convertsTo !== undefined && subject.type === value.type;
    return isIdleCast && subject.kind === 'column' && subject.field !== undefined
      ? copiedColumn(nodes, subject)
      : undefined;
  }
  if (value.kind !== 'column') return undefined;
  const copied = nodes
    .slice(nodes.findLastIndex(({ kind }) => kind === 'mv_expand') + 1)
    .flatMap((node) => (node.kind === 'eval' ? node.assignments : []))
    .find(({ column }) => column.id === value.id);
  return (copied && copiedColumn(nodes, copied.value)) ?? value.id;
}

/** Two names for one column are one key: its multivalues are not combined with themselves. */
function expandKeys(analysis: Analysis, keys: readonly GroupKey[]): { expansions: Expansion[]; shown: Column[] } {
  const nodes = analysis.scope.node ? pipelineOf(analysis.scope.node) : [];
  const byOrigin = new Map<ColumnId | string, Expansion>();
  const shown = keys.map(({ column, value }) => {
    // A union type is converted as it is loaded, and so is a field.
    const origin = value.kind === 'union' ? fingerprint(value) : (copiedColumn(nodes, value) ?? column.id);
    const expansion = byOrigin.get(origin) ?? { input: column, output: analysis.newColumn(column.name, column) };
    byOrigin.set(origin, expansion);
    return { ...expansion.output, name: column.name, origin: column.origin };
  });
  return { expansions: [...byOrigin.values()], shown };
}

function resolveFields(analysis: Analysis, command: StatsCommand, suggest: boolean): StatsField[] {
  return command.aggregates.flatMap((written) => {
    const value = resolveExpression(analysis, written.value, suggest);
    const where = written.where && resolveExpression(analysis, written.where, suggest);
    return value ? [{ written, value, where }] : [];
  });
}

/** Splits STATS into what is computed for each input row, for each group, and from the groups' results. */
class StatsSplit {
  readonly before: Assignment[] = [];
  readonly aggregates: Aggregate[] = [];
  private readonly shared = new Map<string, Column>();

  constructor(
    private readonly analysis: Analysis,
    private readonly keys: readonly GroupKey[],
    private readonly grouped: ReadonlyMap<GroupKey, Column>,
  ) {
    for (const { column, value } of keys) {
      if (value.kind === 'column' && value.id === column.id) continue;
      this.before.push({ column, value });
      if (value.kind !== 'column') this.shared.set(fingerprint(value), column);
    }
  }

  /** The expression over the groups' results. */
  after(node: Expression, where: Expression | undefined): Expression {
    if (node.kind === 'aggregate') return reference(this.aggregate(node, where), node.source);
    const key = node.kind === 'literal' ? undefined : keyFor(this.keys, node);
    const column = key && this.grouped.get(key);
    return column ? reference(column, node.source) : mapArguments(node, (argument) => this.after(argument, where));
  }

  private aggregate(written: AggregateExpression, where: Expression | undefined): Column {
    return this.once(`${fingerprint(written)} where ${where ? fingerprint(where) : ''}`, written, (column) => {
      const inputs = written.definition.inputs ?? 1;
      const args = written.args.map((argument, index) => (index < inputs ? this.input(argument) : argument));
      this.aggregates.push({ column, call: { ...written, args }, where });
    });
  }

  /** An input is computed for all rows, whatever the aggregate's WHERE says. */
  private input(value: Expression): Expression {
    if (value.kind === 'column' || isConstant(value)) return value;
    return reference(
      this.once(fingerprint(value), value, (column) => this.before.push({ column, value })),
      value.source,
    );
  }

  /** What is written twice is computed once, and so warns at its first place only. */
  private once(print: string, value: Expression, define: (column: Column) => void): Column {
    let column = this.shared.get(print);
    if (!column) {
      column = this.analysis.newColumn(value.source.text, value);
      this.shared.set(print, column);
      define(column);
    }
    return column;
  }
}

export function analyzeStats(analysis: Analysis, command: StatsCommand): void {
  const { kind, source } = command;
  const isInline = kind === 'inline stats';
  const isAfterLimit = analysis.scope.done.some((earlier) => earlier.kind === 'limit' || earlier.kind === 'fork');
  if (isInline && isAfterLimit && !dialectHas(analysis.context.dialect, 'inline_stats_after_limit')) {
    throw unsupported('INLINE STATS after LIMIT or FORK in this release');
  }
  const kept = isInline ? analysis.scope.columns : [];
  const problemsBefore = analysis.unresolved.length;
  const writtenKeys = resolveKeys(analysis, command);
  analysis.add(writtenKeys.map(({ column }) => column));
  const writtenFields = resolveFields(analysis, command, analysis.unresolved.length === problemsBefore);
  if (analysis.isStopped) return;

  for (const key of writtenKeys) checkKey(analysis, key);
  const { series } = analysis.scope;
  if (series && isInline) throw unsupported('INLINE STATS right after TS');
  analysis.scope.series = undefined;
  const written = { keys: writtenKeys, fields: writtenFields };
  const { keys: allKeys, fields } = series ? aggregateSeries(analysis, series, source, written) : written;
  for (const { source: place } of fields.flatMap(({ value }) => descendants(value)).filter(isOverTime))
    analysis.refuse(place, `time_series aggregate[${place.text}] can only be used with the TS command`);
  for (const field of fields) checkField(analysis, allKeys, field);
  warnOfShadowing(analysis, [...command.aggregates, ...command.by]);

  // A key that a later one shadows does not group.
  const keys = lastOfEachName(allKeys.map((key) => ({ name: key.column.name, key }))).map(({ key }) => key);
  const { expansions, shown } = expandKeys(analysis, keys);
  const split = new StatsSplit(analysis, keys, new Map(keys.map((key, index) => [key, shown[index]])));
  // Nor is an aggregate computed that a later one, or a key, shadows.
  const visible = lastOfEachName(fields.map((field) => ({ ...field, name: fieldName(field.written) }))).filter(
    ({ name }) => !shown.some((key) => key.name === name),
  );
  const assignments = visible.map(({ name, value, where, written }) =>
    assign(analysis, name, split.after(value, where), written.value),
  );

  // INLINE STATS leaves a key as it is, also a multivalue.
  const keyColumns = isInline
    ? keys.map(({ column }) => kept.find(({ id, name }) => id === column.id && name === column.name) ?? column)
    : shown;
  analysis.scope.columns = lastOfEachName([...kept, ...assignments.map(({ column }) => column), ...keyColumns]);
  if (!isInline) analysis.scope.mayHave = undefined;
  analysis.push({ kind: 'eval', source, assignments: split.before });
  const { aggregates } = split;
  if (kind === 'inline stats') return analysis.push({ kind, source, keys: expansions, aggregates, assignments });
  analysis.push({ kind, source, keys: expansions.map((it) => ({ ...it, isWhole: series !== undefined })), aggregates });
  analysis.push({ kind: 'eval', source, assignments });
}

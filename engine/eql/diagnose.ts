import type { Schema } from '../analysis/index.ts';
import { ElasticsearchError, UNSUPPORTED_BY_ENGINE, type Problem, type Source } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import { newContext, type EvaluationContext, type Expression } from '../evaluation/index.ts';
import { compileLuceneRegexp } from '../patterns/index.ts';
import { categoryTest, filterOf } from './filter.ts';
import { PATTERN_KINDS } from './functions/index.ts';
import { parseEql } from './parse.ts';
import { cutOf } from './pipes.ts';
import { Scope, UNTYPED } from './scope.ts';
import { checkKeyTypes, keysOf, problemsOfSeries, spanOf } from './series.ts';
import { eventsOf, stepsOf, type Expression as Written, type Field, type Query, type Series } from './tree.ts';

export interface EqlDiagnosis {
  /** Absent after a syntax error. */
  readonly query?: Query;
  /** In the order of the text. */
  readonly problems: readonly Problem[];
  /** What the engine lacks, and so could not check. */
  readonly unsupported: readonly Problem[];
  /** Each use of a field that is taken on trust. */
  readonly trusted: readonly Field[];
}

interface Settings {
  readonly dialect: Dialect;
  /** The patterns of the indices that are searched. By default, all that the schema has. */
  readonly indices?: readonly string[];
  readonly categoryField?: string;
  readonly timestampField?: string;
  readonly tiebreakerField?: string;
}

/** A column of unknown type stands in for a field that is wrong, or that the schema trusts. */
class ForgivingScope extends Scope {
  readonly problems: Problem[] = [];
  readonly unsupported: Problem[] = [];
  readonly trusted = new Set<Field>();

  constructor(
    private readonly schema: Schema,
    patterns: readonly string[],
    context: EvaluationContext,
  ) {
    super(schema.catalog.resolve(patterns, context.now).indices, context);
  }

  /** Notes the error that `attempt` throws. */
  attempt<T>(source: Source, attempt: () => T): T | undefined {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof ElasticsearchError)) throw error;
      const list = error.type === UNSUPPORTED_BY_ENGINE ? this.unsupported : this.problems;
      list.push(...(error.problems ?? [{ source, message: error.message }]));
      return undefined;
    }
  }

  override field(field: Field): Expression {
    const { source, name } = field;
    const known = this.attempt(source, () => {
      if (this.viewsOf(name).length > 0 || !this.schema.trusts?.(name)) return super.field(field);
      // The fields of the category and the time are not written in the query.
      if (source.text.replaceAll('`', '').endsWith(name)) this.trusted.add(field);
      return undefined;
    });
    return known ?? { kind: 'column', source, id: -1, name, ...UNTYPED };
  }
}

function checkCondition(node: Written, scope: ForgivingScope): void {
  if (node.kind === 'operation' && ['and', 'or', 'not'].includes(node.name)) {
    for (const part of node.args) checkCondition(part, scope);
    return;
  }
  scope.attempt(node.source, () => filterOf(node, scope));
  if (!('args' in node) || PATTERN_KINDS.get(node.name)?.query !== 'regexp') return;
  for (const pattern of node.args.slice(1)) {
    if (pattern.kind === 'literal') scope.attempt(pattern.source, () => compileLuceneRegexp(String(pattern.value)));
  }
}

function checkSeries(series: Series, scope: ForgivingScope): void {
  const { maxspan } = series;
  scope.problems.push(...problemsOfSeries(series));
  if (maxspan) scope.attempt(maxspan.source, () => spanOf(maxspan));
  const [first, ...others] = stepsOf(series).map(
    (step) => scope.attempt(step.source, () => keysOf(series, step, scope)) ?? [],
  );
  for (const keys of others) scope.attempt(series.source, () => checkKeyTypes(first, keys, series.kind));
}

function checkQuery(query: Query, settings: Settings, scope: ForgivingScope): void {
  const { categoryField = 'event.category', timestampField = '@timestamp', tiebreakerField } = settings;
  for (const { category, condition } of eventsOf(query)) {
    if (category) checkCondition(categoryTest(category, categoryField), scope);
    checkCondition(condition, scope);
  }
  if (query.kind !== 'events') checkSeries(query, scope);
  for (const pipe of query.pipes) scope.attempt(pipe.source, () => cutOf(pipe));
  for (const name of query.kind === 'sample' ? [] : [timestampField, tiebreakerField]) {
    if (name) scope.field({ kind: 'field', source: { ...query.source, text: '' }, name, isOptional: false });
  }
}

function inOrder(problems: readonly Problem[]): Problem[] {
  const distinct = new Map(problems.map((problem) => [`${problem.source.offset} ${problem.message}`, problem]));
  return [...distinct.values()].sort((a, b) => a.source.offset - b.source.offset);
}

/** Parses and checks a query as far as a schema allows, and goes on past each problem but a syntax error. */
export function diagnoseEql(text: string, schema: Schema, settings: Settings): EqlDiagnosis {
  const context = newContext({ dialect: settings.dialect, now: BigInt(Date.now()) });
  const scope = new ForgivingScope(schema, settings.indices ?? ['*'], context);
  const query = scope.attempt({ line: 1, column: 1, offset: 0, text: '' }, () => parseEql(text));
  if (query) checkQuery(query, settings, scope);
  const { problems, unsupported, trusted } = scope;
  return { query, problems: inOrder(problems), unsupported: inOrder(unsupported), trusted: [...trusted] };
}

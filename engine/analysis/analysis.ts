import {
  didYouMean,
  inHashOrder,
  placeOf,
  similarNames,
  type JsonObject,
  type Problem,
  type Source,
} from '../common/index.ts';
import type { ColumnExpression, EvaluationContext, Expression } from '../evaluation/index.ts';
import type { Column, LooseNode, Plan, PlanNode } from '../plan/index.ts';
import type { ast } from '../syntax/index.ts';
import type { DataType } from '../types/index.ts';
import { mentionedFields } from './mentioned-fields.ts';
import type { Schema } from './schema.ts';

/** What an analysis that goes on past its problems learns besides them. */
export class Findings {
  /** What the engine lacks, and so could not check. */
  readonly unsupported: Problem[] = [];
  /** Each use of a field that is taken on trust. */
  readonly trusted: ast.Name[] = [];
  readonly resolved = new Map<ast.Expression, Expression>();
  /** The column that each name stands for. */
  readonly columns = new Map<ast.Expression, Column>();
}

export interface AnalysisOptions {
  /** The request's. */
  readonly filter?: JsonObject;
  /** An index that the filter cannot match is left out, with the columns and the conflicts that it would add. */
  readonly skipsIndices?: boolean;
  /** With it, a column of unknown type stands in for what is wrong. Without it, the first such command is the last. */
  readonly findings?: Findings;
  /** Further fields to take on trust, which the query does not name. */
  readonly fields?: readonly string[];
  readonly unmappedFields?: ast.Settings['unmappedFields'];
  /** The names that earlier attempts found no column for, by the place of their source command. */
  readonly unmapped?: ReadonlyMap<string, readonly string[]>;
}

/** What TS knows of its rows, whichever columns the query keeps. */
export interface TimeSeries {
  /** Holds the dimensions of each row's series, as JSON. */
  readonly dimensions: Column;
  readonly dimensionNames: ReadonlySet<string>;
  readonly timestamp: Column;
  readonly index: Column;
}

/** Where the analysis stands in one pipeline. */
interface Scope {
  /** The pipeline from its source on. A branch of FORK has that of the FORK. */
  readonly query: ast.Query;
  /** The columns that the next command sees, in their order. */
  columns: readonly Column[];
  node?: PlanNode;
  /** The commands before the one at hand. */
  done: readonly ast.Command[];
  /** The command at hand, and those after it. */
  rest: readonly ast.Command[];
  /** Says which further columns there may be. */
  mayHave?: (name: string) => boolean;
  /** Set from TS up to the first STATS. */
  series?: TimeSeries;
  /** The views that it stands in, from the outermost on. */
  views: readonly string[];
  /** The unmapped fields that the queries around it use. */
  unmapped: readonly string[];
}

export const UNTYPED = { type: 'null', isUntyped: true } as const;

/** The state of one query's analysis, as it goes from command to command. */
export class Analysis {
  scope: Scope;
  /** Unknown names and wrong types. */
  readonly unresolved: Problem[] = [];
  /** What the command at hand has where it is not allowed. Elasticsearch reports it only if all of the query resolves. */
  readonly misplaced: Problem[] = [];
  /** Columns that were read from an index, as against those that the query made. */
  readonly loaded = new Set<Column>();
  /** The first name that no column had, and the place of its pipeline's source command. */
  firstUnknown: { readonly name: string; readonly place: string } | undefined;
  private readonly reported = new Set<string>();
  private nextId = 0;

  constructor(
    query: ast.Query,
    readonly schema: Schema,
    readonly context: EvaluationContext,
    readonly options: AnalysisOptions,
    /** Analyses commands, one after the other, from where the scope stands. */
    readonly follow: (analysis: Analysis, commands: readonly ast.Command[]) => void,
  ) {
    this.scope = { query, columns: [], done: [], rest: [], views: [], unmapped: [] };
  }

  get isStopped(): boolean {
    return this.unresolved.length > 0 && !this.options.findings;
  }

  /** Builds a plan in a scope of its own: that of another query, or else a copy of the one at hand. */
  branch(build: () => void, query?: ast.Query): Plan | undefined {
    const outer = this.scope;
    this.scope = query ? { query, columns: [], done: [], rest: [], views: outer.views, unmapped: [] } : { ...outer };
    try {
      build();
      const { node, columns } = this.scope;
      return node && !this.isStopped ? { root: node, output: columns } : undefined;
    } finally {
      this.scope = outer;
    }
  }

  /** Puts a node at the end of the pipeline. */
  push(node: LooseNode, inputs: readonly PlanNode[] = this.scope.node ? [this.scope.node] : []): void {
    this.scope.node = { ...node, id: this.nextId++, inputs };
  }

  newColumn(name: string, like: DataType | Pick<Column, 'type' | 'isUntyped'>, more: Partial<Column> = {}): Column {
    const { type, isUntyped } = typeof like === 'string' ? { type: like, isUntyped: undefined } : like;
    const { field, unusable, isVolatile, branches, origin } = more;
    return { id: this.nextId++, name, type, isUntyped, field, unusable, isVolatile, branches, origin };
  }

  /** Appends columns. Each takes the place of any earlier one of its name. */
  add(added: readonly Column[]): void {
    this.context.budget.checkTime();
    const names = new Set(added.map(({ name }) => name));
    this.scope.columns = [...this.scope.columns.filter(({ name }) => !names.has(name)), ...lastOfEachName(added)];
  }

  /** What is wrong in several places is reported at the first. `subject` tells problems apart. */
  fail(source: Source, message: string, subject = `${source.text}: ${message}`): undefined {
    if (!this.reported.has(subject)) this.unresolved.push({ source, message });
    this.reported.add(subject);
    return undefined;
  }

  refuse(source: Source, message: string): void {
    this.misplaced.push({ source, message });
  }

  unmappedAt(source: Source): readonly string[] {
    return this.options.unmapped?.get(placeOf(source)) ?? [];
  }

  failAsUnknown({ name, source }: ast.Name, message: string, subject?: string): undefined {
    if (this.unresolved.length === 0) this.firstUnknown = { name, place: placeOf(this.scope.query.commands[0].source) };
    return this.fail(source, message, subject);
  }

  column(name: string): Column | undefined {
    return this.scope.columns.find((column) => column.name === name);
  }

  /** Finds a column, whatever its type, or reports that there is none. */
  find(written: ast.Name, suggest = true): Column | undefined {
    const { name } = written;
    const { findings } = this.options;
    if (!this.column(name)) {
      const hint = suggest ? didYouMean(this.similarColumns(name)) : '';
      this.failAsUnknown(written, `Unknown column [${name}]${hint}`, `column ${name}`);
      if (findings) this.add([this.newColumn(name, UNTYPED, { field: name })]);
    }
    const column = this.column(name);
    if (column) findings?.columns.set(written, column);
    if (column?.isUntyped && this.loaded.has(column)) findings?.trusted.push(written);
    return column;
  }

  /** Finds a column whose values can be read, or reports why not. */
  findUsable(name: ast.Name, suggest = true): Column | undefined {
    const column = this.find(name, suggest);
    return column?.unusable ? this.fail(name.source, column.unusable.message) : column;
  }

  similarColumns(name: string): string[] {
    const knowledgeOf = mentionedFields(this.scope.query);
    const isParentOfKnown = ({ name }: Column): boolean =>
      this.scope.columns.some((it) => it.name.startsWith(`${name}.`) && knowledgeOf(it.name) === 'all');
    const known = this.scope.columns.filter(
      (it) => !this.loaded.has(it) || knowledgeOf(it.name) === 'all' || (knowledgeOf(it.name) && isParentOfKnown(it)),
    );
    return similarNames(name, inHashOrder(known.map((column) => column.name)));
  }
}

export function lastOfEachName<T extends { readonly name: string }>(items: readonly T[]): T[] {
  const last = new Map(items.map((item, index) => [item.name, index]));
  return items.filter((item, index) => last.get(item.name) === index);
}

export function reference({ id, name, type, isUntyped, field }: Column, source: Source): ColumnExpression {
  return { kind: 'column', id, name, type, isUntyped, field, source };
}

/** A type as Elasticsearch's messages about commands name it. */
export function upperName(type: DataType): string {
  return type.replace(/^_/, '').toUpperCase();
}

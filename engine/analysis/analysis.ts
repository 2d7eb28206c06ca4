import { didYouMean, inHashOrder, similarNames, NO_SOURCE, type Problem, type Source } from '../common/index.ts';
import type { ColumnExpression, EvaluationContext } from '../evaluation/index.ts';
import type { Catalog } from '../store/index.ts';
import type { ast } from '../syntax/index.ts';
import type { DataType } from '../types/index.ts';
import { mentionedFields } from './mentioned-fields.ts';
import type { Column, Step } from './plan.ts';

/** The state of one query's analysis, as it goes from command to command. */
export class Analysis {
  /** The columns that the next command sees, in their order. */
  columns: readonly Column[] = [];
  readonly steps: Step[] = [];
  /** The commands before the one at hand. */
  readonly done: ast.Command[] = [];
  /** Unknown names and wrong types. The first command that has any ends the analysis. */
  readonly unresolved: Problem[] = [];
  /** What the command at hand has where it is not allowed. Reported only if all of the query resolves. */
  readonly misplaced: Problem[] = [];
  /** Columns that were read from an index, as against those that the query made. */
  readonly loaded = new Set<Column>();
  private readonly reported = new Set<string>();
  private nextId = 0;

  constructor(
    readonly query: ast.Query,
    readonly catalog: Catalog,
    readonly context: EvaluationContext,
  ) {}

  newColumn(name: string, type: DataType, more: Partial<Column> = {}): Column {
    const { field, unusable, isVolatile, branches } = more;
    return { id: this.nextId++, name, type, field, unusable, isVolatile, branches };
  }

  /** Appends columns. Each takes the place of any earlier one of its name. */
  add(added: readonly Column[]): void {
    this.context.budget.checkTime();
    const names = new Set(added.map(({ name }) => name));
    this.columns = [...this.columns.filter(({ name }) => !names.has(name)), ...lastOfEachName(added)];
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

  /** Finds a column, whatever its type, or reports that there is none. */
  find({ name, source }: ast.Name, suggest = true): Column | undefined {
    return (
      this.columns.find((column) => column.name === name) ??
      this.fail(
        source,
        `Unknown column [${name}]${suggest ? didYouMean(this.similarColumns(name)) : ''}`,
        `column ${name}`,
      )
    );
  }

  /** Finds a column whose values can be read, or reports why not. */
  findUsable(name: ast.Name, suggest = true): Column | undefined {
    const column = this.find(name, suggest);
    return column?.unusable ? this.fail(name.source, column.unusable.message) : column;
  }

  /** Every query, and every branch of FORK, ends in a limit: the default one if it has no LIMIT, else the cap. */
  resultLimit(): Step {
    const { defaultSize, maxSize } = this.catalog.resultLimits();
    const hasLimit = this.done.some(({ kind }) => kind === 'limit' || kind === 'fork');
    if (!hasLimit) this.context.warnings.add(`No limit defined, adding default limit of [${defaultSize}]`);
    return { kind: 'limit', source: NO_SOURCE, count: hasLimit ? maxSize : defaultSize };
  }

  similarColumns(name: string): string[] {
    const knowledgeOf = mentionedFields(this.query);
    const known = this.columns.filter((column) => !this.loaded.has(column) || knowledgeOf(column.name) !== undefined);
    return similarNames(name, inHashOrder(known.map((column) => column.name)));
  }
}

export function lastOfEachName<T extends { readonly name: string }>(items: readonly T[]): T[] {
  const last = new Map(items.map((item, index) => [item.name, index]));
  return items.filter((item, index) => last.get(item.name) === index);
}

export function reference({ id, name, type, field }: Column, source: Source): ColumnExpression {
  return { kind: 'column', id, name, type, field, source };
}

/** A type as Elasticsearch's messages about commands name it. */
export function upperName(type: DataType): string {
  return type.replace(/^_/, '').toUpperCase();
}

import { EXACT, type Source } from '../common/index.ts';
import type { ast } from '../syntax/index.ts';
import { doubtful, loosest, traitOf, whyUnsteady, type Trait } from './traits.ts';

/** `id` stays the same through RENAME and `EVAL b = a`, and changes when a name is given other values. */
export interface Column {
  readonly id: string;
  readonly trait: Trait;
}

/** A LIMIT, which drops rows if more than `count` reach it. */
export interface Cut {
  count: number;
  /** The sort keys in force there. */
  readonly order: readonly Column[];
  /** No two different rows tie, so it is clear which stay. */
  readonly isDecided: boolean;
  /** What the later commands do to the number of rows. */
  later: 'keep' | 'add' | 'change';
}

const METADATA = new Map<string, Trait>([
  ['_score', { precision: 'volatile' }],
  ['_id', doubtful('_id, which a cluster may have generated')],
  ['_version', doubtful('_version, which counts the writes to one cluster')],
]);

/** Follows a query command by command, knowing nothing of the data. */
export class Flow {
  order: readonly Column[] = [];
  readonly cuts: Cut[] = [];
  /** Why it is open which rows there are, and how many. */
  doubt: string | undefined;

  /** Columns in which any two different rows differ. Empty for a single row. */
  private key: readonly string[] | undefined;
  private mostRows = Infinity;
  private columns = new Map<string, Column>();
  /** What holds for the columns that the query has not named. */
  private unnamed: Column = { id: 'field', trait: EXACT };

  /** `wholeNumbers` has the ids of columns that are known to hold no floating-point numbers. */
  constructor(private readonly wholeNumbers: ReadonlySet<string> = new Set()) {}

  column(name: string): Column {
    return this.columns.get(name) ?? { id: `${this.unnamed.id} ${name}`, trait: this.unnamed.trait };
  }

  /** Whether the sort keys leave no ties between different rows. */
  get isTotallyOrdered(): boolean {
    const unsteady = this.order.findIndex(({ trait }) => whyUnsteady(trait) !== undefined);
    const steady = unsteady < 0 ? this.order : this.order.slice(0, unsteady);
    return this.key?.every((id) => steady.some((column) => column.id === id)) ?? false;
  }

  apply(command: ast.Command): void {
    switch (command.kind) {
      case 'from':
        for (const { name } of command.metadata)
          this.columns.set(name, { id: name, trait: METADATA.get(name) ?? EXACT });
        if (command.indices.some((index) => /<.*\{now/.test(index)))
          this.doubt ??= 'the index name depends on the date';
        return;
      case 'show info':
        this.unnamed = { id: 'info', trait: { precision: 'volatile' } };
        return;
      case 'row':
        [this.key, this.mostRows] = [[], 1];
        return this.evaluate(command.fields);
      case 'eval':
        return this.evaluate(command.fields);
      case 'keep':
      case 'drop':
        return;
      case 'rename':
        for (const { from, to } of command.renamings) this.columns.set(to, this.column(from.name));
        return;
      case 'dissect':
      case 'grok':
        return this.extract(command);
      case 'where':
        this.decideRowsBy(command.condition, 'WHERE');
        return this.changeCount('change');
      case 'sample':
        this.doubt ??= 'SAMPLE picks rows at random';
        return;
      case 'sort':
        this.order = command.keys.map(({ value }) => this.columnOf(value));
        return;
      case 'limit':
        return this.limit(command.count);
      case 'mv_expand':
        return this.expand(command.column);
      case 'stats':
        return this.aggregate(command);
      case 'enrich':
        return this.enrich(command);
      case 'lookup join':
        return this.join(command);
      case 'unsupported':
        this.doubt ??= `the engine does not know ${command.name}`;
        return;
    }
  }

  limit(count: number): void {
    if (count >= this.mostRows) return;
    this.mostRows = count;
    const last = this.cuts.at(-1);
    if (last?.later === 'keep' && last.order === this.order) last.count = count;
    else this.cuts.push({ count, order: this.order, isDecided: count === 0 || this.isTotallyOrdered, later: 'keep' });
  }

  private columnOf(value: ast.Expression): Column {
    if (value.kind === 'name') return this.column(value.name);
    const id = idAt(value.source);
    const trait = traitOf(value, (name) => this.column(name).trait);
    const isWholeSum = this.wholeNumbers.has(id) && value.kind === 'call' && value.name.toLowerCase() === 'sum';
    const isExact = isWholeSum && whyUnsteady(this.columnOf(value.args[0]).trait) === undefined;
    return { id, trait: isExact ? EXACT : trait };
  }

  private evaluate(fields: readonly ast.Field[]): void {
    for (const field of fields) this.columns.set(nameOf(field), this.columnOf(field.value));
  }

  private extract({ input, captures, source }: ast.Dissect | ast.Grok): void {
    const { trait } = this.columnOf(input);
    for (const { name } of captures) this.columns.set(name, { id: `${idAt(source)} ${name}`, trait });
  }

  private decideRowsBy(expression: ast.Expression, command: string): void {
    const why = whyUnsteady(this.columnOf(expression).trait);
    if (why !== undefined) this.doubt ??= `${command} depends on ${why}`;
  }

  private changeCount(change: 'add' | 'change'): void {
    for (const cut of this.cuts) if (cut.later !== 'change') cut.later = change;
    if (change === 'add') this.mostRows = Infinity;
  }

  private expand({ name, source }: ast.Name): void {
    const expanded = { id: idAt(source), trait: { ...this.column(name).trait, isSet: false } };
    this.columns.set(name, expanded);
    this.key &&= [...this.key, expanded.id];
    this.changeCount('add');
  }

  private aggregate({ aggregates, by }: ast.Stats): void {
    for (const { value } of by) this.decideRowsBy(value, 'the grouping');
    // A multivalue is grouped under each of its values, so a key is never the column that it came from.
    const keys = by.map((field): [string, Column] => [
      nameOf(field),
      { id: `key ${idAt(field.source)}`, trait: { ...this.columnOf(field.value).trait, isSet: false } },
    ]);
    for (const [name, { id, trait }] of keys) {
      this.columns.set(name, { id, trait: loosest([trait, this.column(name).trait]) });
    }
    const results = aggregates.map((field): [string, Column] => {
      const result = this.columnOf(field.value);
      const why = field.where && whyUnsteady(this.columnOf(field.where).trait);
      return [nameOf(field), why ? { id: result.id, trait: loosest([result.trait, doubtful(why)]) } : result];
    });
    this.columns = new Map([...results, ...keys]);
    this.unnamed = { id: 'none', trait: EXACT };
    this.order = [];
    this.key = keys.map(([, { id }]) => id);
    this.mostRows = by.length > 0 ? Infinity : 1;
    this.changeCount('change');
  }

  private enrich({ on, with: renamings, source }: ast.Enrich): void {
    const why = on && whyUnsteady(this.column(on.name).trait);
    // The values of several matching documents come in the order of the enrich index.
    const trait = loosest([{ ...EXACT, isSet: true }, why ? doubtful(why) : EXACT]);
    if (renamings.length === 0) this.shadowAnyColumn(source, trait);
    for (const { to } of renamings) this.columns.set(to, { id: `${idAt(source)} ${to}`, trait });
  }

  private join({ on, source }: ast.LookupJoin): void {
    for (const name of on) this.decideRowsBy(name, 'the join');
    this.shadowAnyColumn(source, EXACT);
    this.order = [];
    this.key = undefined;
    this.changeCount('add');
  }

  /** For a command that adds columns whose names only the cluster knows. */
  private shadowAnyColumn(source: Source, added: Trait): void {
    const shadow = ({ id, trait }: Column): Column => ({ id: `${idAt(source)} ${id}`, trait: loosest([trait, added]) });
    this.columns = new Map([...this.columns].map(([name, column]) => [name, shadow(column)]));
    this.unnamed = shadow(this.unnamed);
  }
}

function idAt({ offset, text }: Source): string {
  return `${offset}+${text.length}`;
}

/** The name of the column that a field of ROW, EVAL or STATS makes. */
export function nameOf({ name, value, source }: ast.Field): string {
  return name ?? (value.kind === 'name' ? value.name : source.text);
}

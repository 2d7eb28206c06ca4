// What a plan alone tells of the order of its rows, and of the LIMITs that may have chosen among them.
import type { ColumnId } from '../columns/index.ts';
import { pipelineOf, type PlanNode, type SortKey } from '../plan/index.ts';
import type { Certainties } from './certainties.ts';

/** A LIMIT, which drops rows if more than `count` reach it. */
interface Cut {
  count: number;
  /** The sort keys in force there. */
  readonly keys: readonly SortKey[];
  /** No two different rows tie, so it is clear which stay. */
  readonly isDecided: boolean;
  /** What the later commands do to the number of rows. */
  later: 'keep' | 'add' | 'change';
}

export class RowOrder {
  keys: readonly SortKey[] = [];
  /** The rows were sorted before a join, which mostly keeps their order. */
  wereSorted = false;
  readonly cuts: Cut[] = [];
  /** Columns in which any two different rows differ. Empty for a single row. */
  private unique: readonly ColumnId[] | undefined;
  private mostRows = Infinity;

  /** `originOf` sees through columns that merely copy another. */
  constructor(
    root: PlanNode,
    private readonly certainties: Certainties,
    private readonly originOf: (id: ColumnId) => ColumnId,
  ) {
    for (const node of pipelineOf(root)) this.follow(node);
  }

  /** Whether the sort keys leave no ties between different rows. */
  get isTotal(): boolean {
    const { certainties, keys } = this;
    const unsteady = keys.findIndex(({ value }) => certainties.evidence.whyUnsteady(certainties.ofExpression(value)));
    const steady = unsteady < 0 ? keys : keys.slice(0, unsteady);
    return this.unique?.every((id) => steady.some((key) => this.sortsBy(key, id))) ?? false;
  }

  sortsBy({ value }: SortKey, id: ColumnId): boolean {
    return value.kind === 'column' && this.originOf(value.id) === this.originOf(id);
  }

  private follow(node: PlanNode): void {
    switch (node.kind) {
      case 'one row':
        return this.restart([], 1);
      case 'union':
        for (const input of node.inputs) this.cuts.push(...new RowOrder(input, this.certainties, this.originOf).cuts);
        return this.changeCount('add');
      case 'sort':
        [this.keys, this.wereSorted] = [node.keys, false];
        return;
      case 'limit':
        return this.limit(node.count);
      case 'limit by':
        this.changeCount('change');
        if (node.count > 0 && !this.isTotal)
          this.cuts.push({ count: node.count, keys: this.keys, isDecided: false, later: 'add' });
        return;
      case 'in subquery':
        for (const cut of new RowOrder(node.inputs[1], this.certainties, this.originOf).cuts)
          this.cuts.push({ ...cut, later: 'change' });
        return;
      case 'series':
      case 'series info':
      case 'fuse':
        this.restart(undefined, Infinity);
        return this.changeCount('change');
      case 'where':
      case 'mmr':
      case 'sample':
      case 'unanalysed':
        return this.changeCount('change');
      case 'mv_expand':
        this.unique &&= [...this.unique, node.output.id];
        this.mostRows = Infinity;
        return this.changeCount('add');
      case 'stats':
        this.wereSorted = false;
        this.restart(
          node.keys.map(({ output }) => output.id),
          node.keys.length > 0 ? Infinity : 1,
        );
        return this.changeCount('change');
      case 'inline stats':
        // Each row then depends on which others were chosen.
        return this.changeCount('add');
      case 'join':
        this.wereSorted ||= this.keys.length > 0;
        this.restart(undefined, Infinity);
        return this.changeCount('add');
      case 'from':
      case 'no rows':
      case 'eval':
      case 'extract':
      case 'enrich':
        return;
    }
  }

  private restart(unique: readonly ColumnId[] | undefined, mostRows: number): void {
    [this.keys, this.unique, this.mostRows] = [[], unique, mostRows];
  }

  private limit(count: number): void {
    if (count >= this.mostRows) return;
    this.mostRows = count;
    const last = this.cuts.at(-1);
    if (last?.later === 'keep' && last.keys === this.keys) last.count = count;
    else this.cuts.push({ count, keys: this.keys, isDecided: count === 0 || this.isTotal, later: 'keep' });
  }

  private changeCount(change: 'add' | 'change'): void {
    for (const cut of this.cuts) if (cut.later !== 'change') cut.later = change;
  }
}

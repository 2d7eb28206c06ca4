import type { Lease } from '../common/index.ts';
import type { Block } from './block.ts';

/** Tells the columns of a plan apart, since names can be shadowed. */
export type ColumnId = number;

/** Some rows, as one block for each column that is still needed. */
export class Page {
  constructor(
    readonly length: number,
    readonly blocks: ReadonlyMap<ColumnId, Block> = new Map(),
  ) {}

  block(id: ColumnId): Block {
    const block = this.blocks.get(id);
    if (!block) throw new Error(`The page has no column ${id}`);
    return block;
  }

  get bytes(): number {
    return [...this.blocks.values()].reduce((bytes, block) => bytes + block.bytes, 0);
  }

  with(added: Iterable<readonly [ColumnId, Block]>): Page {
    return new Page(this.length, new Map([...this.blocks, ...added]));
  }

  only(ids: ReadonlySet<ColumnId>): Page {
    return new Page(this.length, new Map([...this.blocks].filter(([id]) => ids.has(id))));
  }

  take(rows: Int32Array, lease?: Lease): Page {
    return new Page(rows.length, new Map([...this.blocks].map(([id, block]) => [id, block.take(rows, lease)])));
  }

  slice(start: number, end: number): Page {
    return new Page(end - start, new Map([...this.blocks].map(([id, block]) => [id, block.slice(start, end)])));
  }
}

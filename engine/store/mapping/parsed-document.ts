import type { Scalar, Value } from '../../types/index.ts';
import { IGNORED_COLUMN, type ColumnSpec, type Leaf } from './leaf.ts';
import { TOO_LONG, type LeafValue } from './read-leaf.ts';

/** The values that a document gives to each column, in source order. */
export class ParsedDocument {
  readonly columns: ColumnSpec[] = [];
  readonly values: Value[] = [];

  add(column: ColumnSpec, scalar: Scalar): void {
    const { position = 0 } = column;
    if (position >= this.columns.length || this.columns[position] !== column) {
      column.position = this.columns.push(column) - 1;
      this.values.push(scalar);
    } else if (Array.isArray(this.values[position])) (this.values[position] as Scalar[]).push(scalar);
    else this.values[position] = [this.values[position] as Scalar, scalar];
  }

  /** Takes what `readLeaf` gave. */
  addRead(leaf: Leaf, read: LeafValue): void {
    if (read === null || !leaf.column) return;
    if (read === TOO_LONG) this.add(IGNORED_COLUMN, leaf.path);
    else if (!Array.isArray(read)) this.add(leaf.column, read);
    else for (const scalar of read) this.add(leaf.column, scalar);
  }
}

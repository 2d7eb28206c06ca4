import type { Store } from '../store/index.ts';

/** What a reset goes back to. It is forked off only when a request comes, or each further load would copy its index. */
export class Checkpoint {
  private kept: Store | undefined;

  constructor(private readonly store: Store) {}

  set(): void {
    this.kept = undefined;
  }

  /** To be called before anything that a reset must undo. */
  keep(): void {
    this.kept ??= this.store.fork();
  }

  restore(): void {
    if (this.kept) this.store.takeDataOf(this.kept);
  }
}

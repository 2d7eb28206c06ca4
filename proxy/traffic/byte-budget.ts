/** One bound for all that waits for the shadow: bodies in passing, the queue, and async queries under way. */
export class ByteBudget {
  used = 0;

  constructor(readonly limit: number) {}

  /** False, and nothing is taken, if the bytes do not fit. */
  take(bytes: number): boolean {
    if (this.used + bytes > this.limit) return false;
    this.used += bytes;
    return true;
  }

  release(bytes: number): void {
    this.used -= bytes;
  }
}

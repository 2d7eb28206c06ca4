import { NotWhole } from '../incomparable.ts';

const SHARE_OF_TIME = 0.25;
const MAX_CREDIT_MILLISECONDS = 60_000;

/** Keeps an index that never stops changing from being read without pause. */
export class Throttle {
  private credit = MAX_CREDIT_MILLISECONDS;
  private creditedAt: number;

  constructor(private readonly clock: () => number = () => performance.now()) {
    this.creditedAt = clock();
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    const start = this.clock();
    this.credit = Math.min(MAX_CREDIT_MILLISECONDS, this.credit + (start - this.creditedAt) * SHARE_OF_TIME);
    this.creditedAt = start;
    if (this.credit <= 0) throw new NotWhole('the data changes faster than it may be read');
    try {
      return await work();
    } finally {
      this.credit -= this.clock() - start;
    }
  }
}

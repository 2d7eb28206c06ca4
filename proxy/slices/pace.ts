import { setTimeout as sleep } from 'node:timers/promises';
import { Recent } from '../admin/recent.ts';
import { SAMPLE_SIZES } from './sets.ts';

const MAX_SHAPES = 10_000;
/** Credit that is not used builds up for this long. */
const BURST_SECONDS = 100;
/** After so many matches in a row, one more tells little. */
const FAMILIAR_MATCHES = 20;
const MILLISECONDS = { prompt: 2000, patient: 30_000, overdue: 600_000, betweenCloseLooks: 3_600_000 };

interface Shape {
  readonly matches: number;
  /** When it last had all the documents that could be spared. */
  readonly closeLookAt?: number;
}

/** Bounds the documents that are read from the primary in a second, and shares them out among the shapes of queries. */
export class Pace {
  private readonly shapes = new Recent<Shape>(MAX_SHAPES);
  private credit: number;
  private creditedAt = Date.now();

  constructor(private readonly documentsASecond: number) {
    this.credit = documentsASecond * BURST_SECONDS;
  }

  /** Waits until there is credit. `time` is that of the query, and so tells how far behind the shadow is. */
  async allowance(key: string, time: number): Promise<number> {
    const lag = Date.now() - time;
    if (this.balance() < 0) await sleep(Math.min(MILLISECONDS.patient, (-this.credit / this.documentsASecond) * 1000));
    const shape = this.shapes.get(key) ?? { matches: 0 };
    const isDue = Date.now() - (shape.closeLookAt ?? -Infinity) > MILLISECONDS.betweenCloseLooks;
    const isPrompt = lag < MILLISECONDS.prompt;
    const hasPlenty = this.balance() > (this.documentsASecond * BURST_SECONDS) / 4;
    let share = isPrompt ? 1 / (20 + 5 * shape.matches) : 0;
    if (isDue && hasPlenty && (isPrompt || (shape.matches === 0 && lag < MILLISECONDS.patient))) {
      this.shapes.set(key, { ...shape, closeLookAt: Date.now() });
      share = 0.6;
    }
    return Math.max(SAMPLE_SIZES[0], Math.floor(this.credit * share));
  }

  spend(documents: number): void {
    this.credit = this.balance() - documents;
  }

  /** Whether reading has run so far ahead of the rate that waiting a little will not mend it. */
  get isOverdrawn(): boolean {
    return this.balance() < -this.documentsASecond * (MILLISECONDS.patient / 1000);
  }

  judged(key: string, isMatch: boolean): void {
    const shape = this.shapes.get(key);
    this.shapes.set(key, { ...shape, matches: isMatch ? (shape?.matches ?? 0) + 1 : 0 });
  }

  givesWay(key: string, time: number, isQueueCrowded: boolean): boolean {
    const isBehind = isQueueCrowded || Date.now() - time > MILLISECONDS.overdue;
    return isBehind && (this.shapes.get(key)?.matches ?? 0) >= FAMILIAR_MATCHES;
  }

  private balance(): number {
    const now = Date.now();
    const earned = ((now - this.creditedAt) / 1000) * this.documentsASecond;
    [this.credit, this.creditedAt] = [Math.min(this.documentsASecond * BURST_SECONDS, this.credit + earned), now];
    return this.credit;
  }
}

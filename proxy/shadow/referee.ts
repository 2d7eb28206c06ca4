import type { Answer, Engine } from '../../engine/index.ts';
import { engineTarget, type Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import { Replica } from '../data/replica.ts';
import type { Throttle } from '../data/throttle.ts';
import type { Question } from '../questions/question.ts';

export interface Opinion {
  /** The engine, which holds the primary's data. */
  readonly target: Target;
  readonly answer: Answer;
}

/** Where two clusters disagree, the engine can tell a known divergence, and which of the two is wrong. */
export class Referee {
  private readonly target: Target;
  private readonly data: Replica;

  constructor(engine: Engine, limitBytes: number, throttle: Throttle) {
    this.target = engineTarget(engine);
    this.data = new Replica(new Cluster(this.target, 'shadow'), limitBytes, throttle);
  }

  /** Undefined if the primary's data cannot be copied. */
  async consult(
    primary: Cluster,
    question: Question,
    usesField: (name: string) => boolean,
    time: number,
  ): Promise<Opinion | undefined> {
    try {
      const checkpoint = await this.data.establish(primary, question.sources, usesField);
      const answer = await question.ask(this.target, time);
      return (await checkpoint.stillHolds()) ? { target: this.target, answer } : undefined;
    } catch {
      return undefined;
    }
  }
}

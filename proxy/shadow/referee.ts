import { Engine, type Answer } from '../../engine/index.ts';
import { engineTarget, type Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import { Replica } from '../data/replica.ts';
import type { Throttle } from '../data/throttle.ts';
import type { Question } from '../questions/question.ts';

export interface Opinion {
  readonly engine: Engine;
  readonly answer: Answer;
}

/** Where two clusters disagree, the engine can tell a known divergence, and which of the two is wrong. */
export class Referee {
  private readonly target: Target;
  private readonly data: Replica;

  constructor(
    private readonly engine: Engine,
    limitBytes: number,
    throttle: Throttle,
  ) {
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
      return (await checkpoint.stillHolds()) ? { engine: this.engine, answer } : undefined;
    } catch {
      return undefined;
    }
  }
}

import { explained } from '../../compare/index.ts';
import type { Answer, Engine } from '../../engine/index.ts';
import { engineTarget, pairOf, type Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import { Replica } from '../data/replica.ts';
import type { Throttle } from '../data/throttle.ts';
import type { Question } from '../questions/question.ts';
import type { Compared } from './judgement.ts';

interface Opinion {
  /** The engine, which holds the primary's data. */
  readonly target: Target;
  readonly answer: Answer;
}

/** The engine's account may excuse a difference between two clusters, but adds none. */
export function reconsider(
  question: Question,
  sides: readonly [Target, Target],
  found: Compared,
  { target, answer }: Opinion,
): Compared {
  const { answers } = found;
  const comparison = question.compare(answers, { ...pairOf(...sides), replayOn: target.engine, reference: answer });
  if (comparison.verdict !== 'mismatch') return { ...comparison, answers };
  if (found.verdict !== 'mismatch') return found;
  if (comparison.divergence !== undefined) return { ...comparison, answers };

  const [first, second] = sides.map((side, at) => question.compare([answers[at], answer], pairOf(side, target)));
  // Both may be wrong, as when a known crash fails a shard on each.
  if (first.verdict === 'known' && second.verdict === 'known' && second.divergence !== undefined) {
    return { ...explained(found, second.divergence, 'both', pairOf(...sides)), answers };
  }
  if ((first.verdict === 'match') === (second.verdict === 'match')) return found;
  const side = first.verdict === 'match' ? 'primary' : 'shadow';
  return { ...found, reason: `the engine, on the same data, agrees with the ${side}` };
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

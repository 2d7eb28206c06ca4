import { createHash } from 'node:crypto';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

export type Weighted<T> = readonly (readonly [weight: number, choice: T])[];

/** A stream of choices that follows from its path alone, so that any query can be made without those before it. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(...path: readonly (string | number)[]) {
    const digest = createHash('sha256').update(path.join('/')).digest();
    this.generator = xoroshiro128plusFromState([0, 4, 8, 12].map((at) => digest.readInt32LE(at)));
  }

  chance(share: number): boolean {
    return uniformFloat64(this.generator) < share;
  }

  /** Both bounds are included. */
  between(least: number, most: number): number {
    return least + Math.floor(uniformFloat64(this.generator) * (most - least + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }

  weighted<T>(choices: Weighted<T>): T {
    let left = uniformFloat64(this.generator) * choices.reduce((sum, [weight]) => sum + weight, 0);
    return (choices.find(([weight]) => (left -= weight) < 0) ?? choices[0])[1];
  }

  /** Calls one of the makers. */
  oneOf<T>(...makers: Weighted<() => T>): T {
    return this.weighted(makers)();
  }

  several<T>(least: number, most: number, make: (at: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, at) => make(at));
  }

  /** Up to `count` of the choices, none twice, in any order. */
  sample<T>(choices: readonly T[], count: number): T[] {
    const left = [...choices];
    return Array.from(
      { length: Math.min(count, left.length) },
      () => left.splice(this.between(0, left.length - 1), 1)[0],
    );
  }
}

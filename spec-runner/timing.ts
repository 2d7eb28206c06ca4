import type { Answer } from '../engine/index.ts';
import type { Timing } from '../reports/index.ts';

export async function timed<T>(work: () => Promise<T>): Promise<[result: T, milliseconds: number]> {
  const start = performance.now();
  const result = await work();
  return [result, Math.round((performance.now() - start) * 10) / 10];
}

/** Times two sides on one query. They take turns in going first, and a round in which one fails ends it. */
export async function timeBoth(asks: readonly (() => Promise<Answer>)[], rounds: number): Promise<Timing['pairs']> {
  const pairs: [number, number][] = [];
  for (let round = 0; round < rounds; round++) {
    const pair: [number, number] = [0, 0];
    for (const side of round % 2 === 0 ? [0, 1] : [1, 0]) {
      const [answer, milliseconds] = await timed(asks[side]);
      if (!answer.ok) return pairs;
      pair[side] = milliseconds;
    }
    pairs.push(pair);
  }
  return pairs;
}

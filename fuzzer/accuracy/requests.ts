import type { QueryRequest } from '../../engine/index.ts';
import type { Arena } from '../arena/arena.ts';
import { findCommonGround } from '../arena/common-ground.ts';
import { generateQuery } from '../generate/query.ts';
import { requestOf } from '../probe.ts';
import { Random } from '../random.ts';
import { prefixOf, roundsOf, settingOf } from '../rounds.ts';
import { EMPTY_WORLD } from '../world/world.ts';

/** The requests that `fuzz` would send, round by round. The arena holds the data of each round until the next is asked for. */
export async function* generatedRequests(
  arena: Arena,
  seed: string,
  queries: number,
): AsyncGenerator<[QueryRequest, Random][]> {
  const ground = await findCommonGround(arena, `${prefixOf(seed)}-probe`);
  try {
    for (const round of roundsOf({ queries })) {
      const setting = settingOf(seed, round.number, ground);
      await arena.hold(setting.world);
      const source = { language: ground.language, setting, engine: arena.engine, corpus: [] };
      yield round.queries.map((number) => {
        const random = new Random(seed, 'query', number);
        return [requestOf(generateQuery(random, source)), random];
      });
    }
  } finally {
    await arena.hold(EMPTY_WORLD);
  }
}

import { suspectsOf } from '../../compare/index.ts';
import type { Result } from '../result.ts';

/** A query may call many functions, and a million matches need not all be parsed to tell the common ones. */
const MAX_WITNESSES = 3000;
const NAMED_ALONE = 4;
/** That of a function which 2 differing queries share with 42 that match. Below it, they share it by chance. */
const LEAST_SCORE = 0.3;

/**
 * For each list of suspects, the one to blame: a function that many of the differing queries use and few of the
 * matching ones. This is the Ochiai score, by which faults are located from tests.
 */
export function blame(lists: readonly (readonly string[])[], matches: readonly Result[]): (string | undefined)[] {
  if (lists.every((list) => list.length === 0)) return [];
  const inMatches = countEach(
    matches.slice(0, MAX_WITNESSES).flatMap(({ request }) => (request ? [...suspectsOf(request).all] : [])),
  );
  const culprits: (string | undefined)[] = lists.map(() => undefined);
  for (;;) {
    const counts = countEach(lists.flatMap((list, at) => (culprits[at] === undefined ? list : [])));
    const shared = [...counts.keys()].filter((name) => counts.get(name) !== 1);
    const scoreOf = (name: string): number =>
      (counts.get(name) ?? 0) / Math.sqrt((counts.get(name) ?? 0) + (inMatches.get(name) ?? 0));
    const [worst] = shared.sort((a, b) => scoreOf(b) - scoreOf(a));
    // Nothing tells which function of the other queries is to blame.
    if (worst === undefined || scoreOf(worst) < LEAST_SCORE) {
      return lists.map((list, at) => culprits[at] ?? (list.slice(0, NAMED_ALONE).join(', ') || undefined));
    }
    for (const [at, list] of lists.entries()) if (list.includes(worst)) culprits[at] ??= worst;
  }
}

function countEach(names: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

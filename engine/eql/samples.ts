import { checkForm, groupsOf, type Key, type Matches, type Place } from './groups.ts';
import type { Search } from './search.ts';
import type { Series } from './tree.ts';

/** Takes the candidates of each step that is left. No step needs more of them than there are steps. */
function canFinish(chosen: readonly Place[], [next, ...rest]: readonly (readonly Place[])[]): boolean {
  const tried = next?.slice(0, chosen.length + rest.length + 1);
  return !tried || tried.some((event) => !chosen.includes(event) && canFinish([...chosen, event], rest));
}

/** Each way to give every step an event of its own. */
function* choices(chosen: readonly Place[], left: readonly (readonly Place[])[]): Iterable<readonly Place[]> {
  if (left.length === 0) return yield chosen;
  if (!canFinish(chosen, left)) return;
  for (const event of left[0]) if (!chosen.includes(event)) yield* choices([...chosen, event], left.slice(1));
}

/** Samples come in the order of their keys, and `size` keeps the first. Which events make one is the server's choice. */
export function findSamples(series: Series, search: Search): Matches {
  checkForm(series);
  const { size, maxSamplesPerKey } = search.options;
  const found: Matches['found'][number][] = [];
  const freeKeys: (readonly Key[])[] = [];
  for (const { keys, members } of groupsOf(series, search)) {
    if (found.length === size) break;
    const candidates = series.steps.map((_, step) => members.filter(({ steps }) => steps.includes(step)));
    let count = 0;
    for (const events of choices([], candidates)) {
      if (++count === 2) freeKeys.push(keys);
      if (count > maxSamplesPerKey || found.length === size) break;
      found.push({ keys, events });
    }
    search.context.budget.checkTime();
  }
  return { found, freeKeys, isCutFree: false };
}

import { unsupported } from '../common/index.ts';
import { NONE, type Query } from './query.ts';
import { Shard, type Search } from './shard.ts';

export const SCORE_MODES = ['avg', 'sum', 'max', 'min', 'none'] as const;
type ScoreMode = (typeof SCORE_MODES)[number];

const COMBINE: Record<ScoreMode, (scores: readonly number[]) => number> = {
  sum: (scores) => scores.reduce((a, b) => a + b),
  avg: (scores) => COMBINE.sum(scores) / scores.length,
  max: (scores) => scores.reduce((a, b) => Math.max(a, b)),
  min: (scores) => scores.reduce((a, b) => Math.min(a, b)),
  none: () => 0,
};

/** The nested fields of a shard that lie under no other. Within one, only those below it. */
export function outermostNested({ index, within }: Shard): string[] {
  const paths = [...index.nested].filter((path) => within === undefined || path.startsWith(`${within}.`));
  return paths.filter((path) => !paths.some((outer) => path.startsWith(`${outer}.`)));
}

/** The documents with an object at `path` that the search finds. Undefined if no nested field has that path. */
export function nestedQuery(shard: Shard, path: string, mode: ScoreMode, search: Search): Query | undefined {
  if (shard.within !== undefined && !path.startsWith(`${shard.within}.`))
    throw unsupported(`a search of [${path}] within the nested field [${shard.within}]`);
  const outer = outermostNested(shard).find((it) => `${path}.`.startsWith(`${it}.`));
  if (outer === undefined || !shard.index.nestedDocuments) return undefined;
  const { index, parents } = shard.index.nestedDocuments(outer);
  const inner = new Shard(index, shard.context, outer);
  const query = outer === path ? search(inner) : nestedQuery(inner, path, mode, search);
  if (query === undefined || query === NONE) return query;
  const { matched, scores } = inner.run(query);
  const found = new Map<number, number[]>();
  parents.forEach((parent, row) => {
    if (matched[row] && !found.get(parent)?.push(scores[row])) found.set(parent, [scores[row]]);
  });
  return { kind: 'scored', scores: new Map([...found].map(([parent, all]) => [parent, COMBINE[mode](all)])) };
}

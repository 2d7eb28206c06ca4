// The queries that are made of other queries, or of nothing.
import { unsupported } from '../../common/index.ts';
import { listOf } from '../../store/index.ts';
import { fault } from '../faults.ts';
import { withMinimumShouldMatch } from '../minimum-should-match.ts';
import { nestedQuery, SCORE_MODES } from '../nested.ts';
import { ALL, bestOf, booleanOf, constantScore, NONE, withNegativesFixed, type Occur } from '../query.ts';
import { malformed, Members, type QueryReader } from './members.ts';

const OCCURS: readonly Occur[] = ['must', 'must_not', 'should', 'filter'];

const readBool: QueryReader = (body, readInner) => {
  const members = new Members('bool', body);
  const parts = OCCURS.flatMap((occur) =>
    listOf(members.take(occur)).map((query) => ({ occur, search: readInner(query) })),
  );
  const minimumShouldMatch = members.text('minimum_should_match');
  const fixesNegatives = members.flag('adjust_pure_negative') ?? true;
  return members.search((shard) => {
    if (parts.length === 0) return ALL;
    const query = booleanOf(parts.map(({ occur, search }) => ({ occur, query: search(shard) })));
    const fixed = fixesNegatives ? withNegativesFixed(query) : query;
    return fixed === query ? withMinimumShouldMatch(query, minimumShouldMatch) : fixed;
  });
};

const readConstantScore: QueryReader = (body, readInner) => {
  const members = new Members('constant_score', body);
  const filter = members.take('filter');
  if (filter === undefined) throw malformed("[constant_score] requires a 'filter' element");
  const search = readInner(filter);
  return members.search((shard) => constantScore(search(shard)));
};

const readDisMax: QueryReader = (body, readInner) => {
  const members = new Members('dis_max', body);
  const queries = members.take('queries');
  if (queries === undefined) throw malformed("[dis_max] requires 'queries' field with at least one clause");
  const searches = listOf(queries).map(readInner);
  const tieBreaker = members.float('tie_breaker');
  return members.search((shard) =>
    bestOf(
      searches.map((search) => search(shard)),
      tieBreaker,
    ),
  );
};

const readNested: QueryReader = (body, readInner) => {
  const members = new Members('nested', body);
  const [path, query] = [members.text('path'), members.take('query')];
  if (path === undefined || query === undefined)
    throw malformed(`[nested] requires '${path === undefined ? 'path' : 'query'}' field`);
  if (members.take('inner_hits') !== undefined) throw unsupported('[inner_hits]');
  const mode = members.choice('score_mode', SCORE_MODES) ?? 'avg';
  const ignoresUnmapped = members.flag('ignore_unmapped');
  const search = readInner(query);
  return members.search((shard) => {
    const found = nestedQuery(shard, path, mode, search);
    if (!found && !ignoresUnmapped) throw fault(`[nested] failed to find nested object under path [${path}]`);
    return found ?? NONE;
  });
};

export const COMPOUND_READERS: Record<string, QueryReader> = {
  bool: readBool,
  constant_score: readConstantScore,
  dis_max: readDisMax,
  nested: readNested,
  match_all: (body) => new Members('match_all', body).search(() => ALL),
  match_none: (body) => new Members('match_none', body).search(() => NONE),
};

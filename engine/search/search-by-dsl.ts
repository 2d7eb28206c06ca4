import { illegalArgument, ValueFailure, type JsonObject } from '../common/index.ts';
import type { IndexView } from '../store/index.ts';
import { outcomeWithoutSearch } from './dsl/outcome-without-search.ts';
import { readQuery } from './dsl/read-query.ts';
import { isRefusal, onShard } from './faults.ts';
import { NONE } from './query.ts';
import type { Matches } from './scoring/run-query.ts';
import { Shard, type Search, type SearchContext } from './shard.ts';

function readSearch(query: JsonObject): Search {
  try {
    return readQuery(query);
  } catch (error) {
    throw error instanceof ValueFailure ? illegalArgument(error.message) : error;
  }
}

/** Throws an ElasticsearchError for a query that is malformed, whatever the index. */
export function checkFilter(query: JsonObject): void {
  readSearch(query);
}

/** Runs a Query DSL query, such as a request's `filter`. */
export function searchByDsl(index: IndexView, query: JsonObject, context: SearchContext): Matches {
  const search = readSearch(query);
  const shard = new Shard(index, context);
  try {
    return shard.run(onShard(index.name, () => search(shard)));
  } catch (error) {
    // What is wrong with a query does not show on an index that is not searched.
    if (isRefusal(error) && !mayMatchFilter(index, query, context)) return shard.run(NONE);
    throw error;
  }
}

/** False for an index that Elasticsearch leaves out of a query with this filter, and with it the columns it adds. */
export function mayMatchFilter(index: IndexView, filter: JsonObject, context: SearchContext): boolean {
  checkFilter(filter);
  try {
    return outcomeWithoutSearch(new Shard(index, context), filter) !== false;
  } catch (error) {
    // The search will run into it again, and word it.
    if (isRefusal(error)) return true;
    throw error;
  }
}

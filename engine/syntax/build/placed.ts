import { ElasticsearchError, parsingError, type Source } from '../../common/index.ts';

/** Runs a check that knows nothing of the query, and gives its errors of one type a place in it. */
export function placedAt<T>(source: Source, type: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof ElasticsearchError && error.type === type ? parsingError(source, error.message) : error;
  }
}

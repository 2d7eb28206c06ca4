import { ElasticsearchError, JavaException, ValueFailure } from '../common/index.ts';
import { NONE, type Query } from './query.ts';

const SHARD_ERROR = 'query_shard_exception';

/** A query that does not suit a field. It reaches the user as "failed to create query". */
export function fault(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

/** The same, for what reaches the user as it is. */
export function shardError(reason: string, cause?: string): ElasticsearchError {
  const details = cause === undefined ? {} : { caused_by: { type: 'parse_exception', reason: cause } };
  return new ElasticsearchError(400, SHARD_ERROR, reason, details);
}

/** What Elasticsearch would refuse too, as against a limit or a bug of the engine. */
export function isRefusal(error: unknown): error is ValueFailure | ElasticsearchError {
  return error instanceof ValueFailure || (error instanceof ElasticsearchError && error.status === 400);
}

/** A lenient query that does not suit its field matches nothing. */
export function leniently<T extends Query | undefined>(isLenient: boolean, build: () => T): T | Query {
  try {
    return build();
  } catch (error) {
    if (isLenient && isRefusal(error)) return NONE;
    throw error;
  }
}

/** Builds a query for an index, and words a refusal as a shard does. */
export function onShard(index: string, build: () => Query): Query {
  try {
    return build();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const isWorded = error instanceof ElasticsearchError && error.type === SHARD_ERROR;
    if (isWorded) throw new ElasticsearchError(400, SHARD_ERROR, error.message, { index, ...error.details });
    throw new ElasticsearchError(400, SHARD_ERROR, `failed to create query: ${error.message}`, { index });
  }
}

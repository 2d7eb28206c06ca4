import { createHash } from 'node:crypto';
import { skipped, type Comparison } from '../../compare/index.ts';
import type { Result } from '../../reports/index.ts';
import { nameOfQuery, obstacleToAsking, type BareQuery } from '../../spec-runner/index.ts';
import type { JournalRecord } from '../journal/record.ts';

/** A request to ask again. One that is not from a journal has its own name and place. */
export interface Replayable extends Pick<
  JournalRecord,
  'id' | 'time' | 'request' | 'eql' | 'shape' | 'status' | 'redacted' | 'data'
> {
  readonly origin?: Pick<Result, 'name' | 'file' | 'line'>;
  readonly requests?: number;
  readonly obstacle?: Comparison;
}

/** A query that has no time of its own is asked as of now. */
export function replayableOf(file: string, saved: BareQuery): Replayable {
  const { key, language = 'esql', query, params, indices, line, requests, time = '' } = saved;
  const isEql = language === 'eql' && indices !== undefined;
  const other = skipped(
    language === 'eql' ? 'the EQL query names no index' : `the query is in ${language}, not in ES|QL or EQL`,
  );
  return {
    id: createHash('sha256').update(key).digest('hex').slice(0, 12),
    time,
    request: { query, params },
    eql: isEql ? { index: indices.join(','), options: {} } : undefined,
    status: 200,
    origin: { name: nameOfQuery(file, saved), file, line },
    requests,
    obstacle: language === 'esql' ? obstacleToAsking(saved) : isEql ? undefined : other,
  };
}

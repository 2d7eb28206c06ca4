import { createHash } from 'node:crypto';
import { isJsonArray, type JsonObject } from '../../engine/index.ts';
import { memberAt, textAt, type Found } from './json-strings.ts';
import { paramsOf } from './kibana.ts';

const PREFIX = 'elasticsearch.querylog';

/** The query of an entry of the ES|QL query log, or of the log of all queries that follows it in 9.4. */
export function queryOfLog(entry: JsonObject): Found | undefined {
  const { value: query, path = [] } = memberAt(entry, `${PREFIX}.query`) ?? {};
  const language = (textAt(entry, `${PREFIX}.type`, `${PREFIX}.search_type`) ?? 'esql').toLowerCase();
  if (typeof query !== 'string') return undefined;
  const named = language === 'esql' ? undefined : memberAt(entry, `${PREFIX}.indices`)?.value;
  const indices = isJsonArray(named) ? named.map(String) : undefined;
  const key = createHash('sha256')
    .update(JSON.stringify([language, query, indices]))
    .digest('hex')
    .slice(0, 12);
  return {
    language,
    query,
    key,
    indices,
    params: paramsOf(query),
    requests: 1,
    time: textAt(entry, '@timestamp'),
    path,
  };
}

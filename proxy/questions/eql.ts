import { compareAnswers, type Comparison } from '../../compare/index.ts';
import { ElasticsearchError, parseEql, stringifyJson, type Answer, type QueryRequest } from '../../engine/index.ts';
import type { EqlSearch } from '../asked.ts';
import { pathTo } from '../data/cluster.ts';
import { formatOf, textOf } from '../decode/body.ts';
import { eventsOf } from '../decode/events.ts';
import { observed } from '../decode/response.ts';
import { Incomparable } from '../incomparable.ts';
import { compareEvents, compareSamples, compareSequences, isSeries } from './eql-verdicts.ts';
import type { Question } from './question.ts';

const DEFAULT_SIZE = 10;
/** Elasticsearch ignores it. */
const HEADERS = { 'x-eql-determinacy': 'true' };

export function eqlQuestion(request: QueryRequest, { index, options }: EqlSearch): Question {
  const body = stringifyJson({ ...options, ...request });
  return {
    language: 'eql',
    request,
    sources: { patterns: index.split(','), lookups: [], policies: [], isNarrowable: true },
    with: (other) => eqlQuestion(other, { index, options }),
    read: ({ status, response }) => {
      if (formatOf(response) !== 'json') throw new Incomparable('only an EQL response in JSON can be read');
      return observed(eventsOf({ status, headers: {}, body: textOf(response) }, options));
    },
    ask: async (target) =>
      eventsOf(
        await target.request({
          method: 'POST',
          path: pathTo(index.split(','), '/_eql/search'),
          headers: HEADERS,
          body,
        }),
        options,
      ),
    compare: ([primary, shadow], { engine }) => {
      const compare = (first: Answer, second: Answer): Comparison =>
        compareAnswers(first, second, { request, knownDivergences: false });
      if (!primary.ok || !shadow.ok) {
        // The wording of the engine's EQL errors has not been checked against a real node.
        const failsAlike = engine !== undefined && !primary.ok && !shadow.ok && primary.status === shadow.status;
        return compare(primary, failsAlike ? primary : shadow);
      }
      const size = Number(options.size ?? DEFAULT_SIZE);
      const mayBeCut = primary.rows.length >= size || request.query.includes('|');
      if (primary.partial || shadow.partial || ![primary, shadow].every(isSeries))
        return compareEvents([primary, shadow], compare, mayBeCut);
      if (isSample(request.query)) return compareSamples([primary, shadow], compare);
      return compareSequences([primary, shadow], compare, primary.rows.length >= size);
    },
  };
}

function isSample(query: string): boolean {
  try {
    return parseEql(query).kind === 'sample';
  } catch (error) {
    if (error instanceof ElasticsearchError) return false;
    throw error;
  }
}

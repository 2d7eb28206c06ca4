import { compareAnswers, type Comparison } from '../../compare/index.ts';
import { EXACT, stringifyJson, type Answer, type QueryRequest, type Row, type Success } from '../../engine/index.ts';
import type { EqlSearch } from '../asked.ts';
import { pathTo } from '../data/cluster.ts';
import { formatOf, textOf } from '../decode/body.ts';
import { eventsOf, SEQUENCE_COLUMN } from '../decode/events.ts';
import { observed } from '../decode/response.ts';
import { Incomparable } from '../incomparable.ts';
import type { Question } from './question.ts';

const DEFAULT_SIZE = 10;

export function eqlQuestion(request: QueryRequest, { index, options }: EqlSearch): Question {
  const body = stringifyJson({ ...options, ...request });
  const mayBeCut = ({ rows }: Success): boolean =>
    rows.length >= Number(options.size ?? DEFAULT_SIZE) || request.query.includes('|');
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
      eventsOf(await target.request({ method: 'POST', path: pathTo(index.split(','), '/_eql/search'), body }), options),
    compare: ([primary, shadow], { engine }) => {
      const compare = (first: Answer, second: Answer): Comparison =>
        compareAnswers(first, second, { request, knownDivergences: false });
      if (!primary.ok || !shadow.ok) {
        // The wording of the engine's EQL errors has not been checked against a real node.
        const failsAlike = engine !== undefined && !primary.ok && !shadow.ok && primary.status === shadow.status;
        return compare(primary, failsAlike ? primary : shadow);
      }
      const strict = compare(primary, withTies(shadow));
      if (strict.verdict !== 'mismatch' || primary.partial || shadow.partial) return strict;
      if ([...primary.columns, ...shadow.columns].includes(SEQUENCE_COLUMN)) {
        return undetermined('the sequences differ, and events with equal times may form them in more than one way');
      }
      if (compare(withoutIds(primary), withTies(withoutIds(shadow))).verdict === 'match') {
        return undetermined('the events are alike, but have other ids');
      }
      const restAgrees = compare(withoutEnds(primary), withTies(withoutEnds(shadow))).verdict === 'match';
      return mayBeCut(primary) && restAgrees ? undetermined('the limit chooses among events with equal times') : strict;
    },
  };
}

function undetermined(reason: string): Comparison {
  return { verdict: 'undetermined', differences: [], reason };
}

/** Events with one sort key come in any order. */
function withTies(answer: Success): Success {
  const runs: number[] = [];
  for (const [position, [key]] of answer.rows.entries()) {
    runs.push(position > 0 && key === answer.rows[position - 1][0] ? (runs.pop() ?? 0) + 1 : 1);
  }
  const rows = { kind: 'determined', runs, spares: [] } as const;
  return { ...answer, determinacy: { rows, columns: [EXACT], warnings: { required: [], optionalAt: [] } } };
}

function withoutIds(answer: Success): Success {
  return { ...answer, rows: answer.rows.map(([key, , source]): Row => [key, null, source]) };
}

/** `size`, `head` and `tail` cut at either end. Of the events that tie there, only the sort key is left. */
function withoutEnds(answer: Success): Success {
  const ends = [answer.rows.at(0)?.[0], answer.rows.at(-1)?.[0]];
  return { ...answer, rows: answer.rows.map((row): Row => (ends.includes(row[0]) ? [row[0], null, null] : row)) };
}

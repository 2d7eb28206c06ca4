import type { Difference } from '../../compare/index.ts';
import { isJsonArray, type Answer, type Cell } from '../../engine/index.ts';
import type { Asked } from '../asked.ts';
import type { Judgement } from '../shadow/judge.ts';
import { withoutLiterals } from './shape.ts';

const HIDDEN = '?';

/** Without its parameters, its filter and its options. */
export function redactAsked({ request, eql }: Asked): Asked {
  return { request: { query: withoutLiterals(request.query) }, eql: eql && { index: eql.index, options: {} } };
}

/** Keeps names, types and places, and which cells are null or multivalued. */
export function redactJudgement({ verdict, differences, reason, divergence, answers }: Judgement): Judgement {
  return {
    verdict,
    divergence,
    reason: reason && redactReason(reason),
    differences: differences.map(redactDifference),
    answers: answers && [redactAnswer(answers[0]), answers[1] && redactAnswer(answers[1])],
  };
}

/** Elasticsearch, the engine and the proxy all put what they quote in square brackets. */
export function redactReason(reason: string): string {
  const [start, end] = [reason.indexOf('['), reason.lastIndexOf(']')];
  const bare = start < 0 ? reason : `${reason.slice(0, start)}[${HIDDEN}]${end > start ? reason.slice(end + 1) : ''}`;
  return withoutLiterals(bare.replace(/(?<=\p{L})'(?=s\b)/gu, '’'));
}

function redactDifference(difference: Difference): Difference {
  const { column, primaryRow = difference.shadowRow } = difference;
  const places = Object.entries({ row: primaryRow, column }).flatMap(([name, at]) =>
    at === undefined ? [] : `${name} ${at + 1}`,
  );
  return { ...difference, message: places.length > 0 ? `${places.join(', ')} (redacted)` : '(redacted)' };
}

function redactAnswer(answer: Answer): Answer {
  if (!answer.ok) return { ...answer, reason: HIDDEN };
  return {
    ok: true,
    columns: answer.columns.map((column) => ({ ...column, name: withoutLiterals(column.name) })),
    rows: answer.rows.map((row) => row.map(redactCell)),
    warnings: answer.warnings.map((text) => `${/^Line -?\d+:-?\d+: /.exec(text)?.[0] ?? ''}${HIDDEN}`),
    partial: answer.partial,
  };
}

function redactCell(cell: Cell): Cell {
  if (isJsonArray(cell)) return cell.map(() => HIDDEN);
  return cell === null ? null : HIDDEN;
}

import type { Difference } from '../../compare/index.ts';
import { isJsonArray, matchesAnyWildcard, type Answer, type Cell } from '../../engine/index.ts';
import { HIDDEN, withoutLiterals } from '../../reports/index.ts';
import type { Asked } from '../asked.ts';
import { questionOf } from '../questions/question-of.ts';
import type { Judgement } from '../shadow/judgement.ts';
import { esqlWithoutLiterals } from './literals.ts';

/** Without its parameters, its filter and its options. */
export function redactAsked({ request, eql }: Asked): Asked {
  if (!eql) return { request: { query: esqlWithoutLiterals(request.query) } };
  return { request: { query: withoutLiterals(request.query) }, eql: { index: eql.index, options: {} } };
}

/** Keeps names, types and places, and which cells are null or multivalued. */
export function redactJudgement(judgement: Judgement, asked?: Asked): Judgement {
  const { verdict, differences, reason, divergence, wrongSide, answers } = judgement;
  return {
    verdict,
    divergence,
    wrongSide,
    reason: reason && redactReason(reason, asked && questionOf(asked).sources.patterns),
    differences: differences.map(redactDifference),
    answers: answers && [redactAnswer(answers[0]), answers[1] && redactAnswer(answers[1])],
  };
}

/**
 * What a reason quotes is in square brackets, and stays only if it names indices of the query. What a server said may
 * quote a value in any way, so nothing is kept after it.
 */
export function redactReason(reason: string, patterns: readonly string[] = []): string {
  const words = (text: string): string => withoutLiterals(text.replace(/(?<=\p{L})'(?=s\b)/gu, '’'));
  const [, before, quoted, after] = /^([^[]*)\[([^\]]*)\]?([^]*)$/.exec(reason) ?? [];
  if (before === undefined) return words(reason);
  const quotesServer = before.includes(':');
  const isIndex = (name: string): boolean =>
    /^[^\s"]+$/.test(name) && matchesAnyWildcard(patterns, /^\.ds-(.+)-[\d.]{10}-\d+$/.exec(name)?.[1] ?? name);
  const namesIndices = !quotesServer && /^$|(?:of|in|for|lacks) $/.test(before) && quoted.split(', ').every(isIndex);
  const isOwn = !quotesServer && (before === 'no response from ' || !/[:[\]]/.test(after));
  return `${words(before)}[${namesIndices ? quoted : HIDDEN}]${isOwn ? words(after) : ''}`;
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

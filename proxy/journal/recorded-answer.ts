import { isJsonArray, JsonNumber, stringifyJson, type Answer, type Cell } from '../../engine/index.ts';
import { answerOf } from '../../targets/index.ts';
import type { RecordedAnswer } from './record.ts';

export function recordAnswer(answer: Answer): RecordedAnswer {
  if (!answer.ok) {
    return { status: answer.status, warnings: [], body: { error: { type: answer.type, reason: answer.reason } } };
  }
  const columns = answer.columns.map(({ name, type, originalTypes }) => ({
    name,
    type,
    original_types: originalTypes,
  }));
  const values = answer.rows.map((row) => row.map(asInResponse));
  return { status: 200, warnings: answer.warnings, body: { is_partial: answer.partial, columns, values } };
}

export function restoreAnswer({ status, warnings, body }: RecordedAnswer): Answer {
  const answer = answerOf({ status, headers: {}, body: stringifyJson(body) });
  return answer.ok ? { ...answer, warnings } : answer;
}

/** JSON.stringify would turn NaN and the infinities into null, and -0 into 0. */
function asInResponse(cell: Cell): Cell {
  if (isJsonArray(cell)) return cell.map(asInResponse);
  if (typeof cell !== 'number') return cell;
  if (Object.is(cell, -0)) return new JsonNumber('-0.0');
  return Number.isFinite(cell) ? cell : String(cell);
}

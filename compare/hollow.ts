import { tryParseQuery, type Answer, type QueryRequest } from '../engine/index.ts';

export const NO_ROWS = 'both sides had no rows';
export const SAME_ERROR = 'both sides failed alike';

/** Why it proves little that two sides agree on this answer, if it does. */
export function hollownessOf(request: QueryRequest, answer: Answer): string | undefined {
  if (!answer.ok) {
    const lacking = /Unknown (index|column)/.exec(answer.reason)?.[1];
    return lacking ? `${SAME_ERROR}: the data has no such ${lacking}` : SAME_ERROR;
  }
  const { rows } = answer;
  if (rows.length !== 1) return rows.length === 0 ? NO_ROWS : undefined;
  if (!rows[0].every((cell) => cell === null || cell === 0n)) return undefined;
  // STATS without BY makes a row of nulls and zeros out of no rows.
  return tryParseQuery(request)?.commands.some((it) => it.kind === 'stats' && it.by.length === 0) ? NO_ROWS : undefined;
}

import { Incomparable } from '../incomparable.ts';
import type { Case } from './judgement.ts';

/** Of a method or a media type. */
const ENVELOPE_STATUSES = new Set([405, 406, 415]);
const QUERY_FAILURES = new Set(['verification_exception', 'parsing_exception']);

/**
 * Throws if the primary refused the way in which the query was sent, such as a header, a parameter of the URL or an
 * option in the body. The shadow is sent none of those. It shows in that the plain request does not fail alike.
 */
export async function refuseRejectedRequest({ question, primary, seen, time }: Case): Promise<void> {
  const { answer } = seen;
  if (!answer || answer.ok || QUERY_FAILURES.has(answer.type)) return;
  if (answer.status !== 400 && !ENVELOPE_STATUSES.has(answer.status)) return;
  if (answer.status === 400 && !/unknown field \[(time_zone|project_routing)\]/.test(answer.reason)) {
    const plain = await question.ask(primary.target, time);
    const withoutPlaces = (reason: string): string => reason.replace(/\d+/g, '');
    if (!plain.ok && plain.type === answer.type && withoutPlaces(plain.reason) === withoutPlaces(answer.reason)) return;
  }
  throw new Incomparable(
    `the primary rejected the request before it ran the query: status ${answer.status} [${answer.reason}]`,
  );
}

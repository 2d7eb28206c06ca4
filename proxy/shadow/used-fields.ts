import { stringifyJson, type Answer, type QueryRequest } from '../../engine/index.ts';

/** These search fields that they do not name. */
const SEARCHES_ALL_FIELDS = /\b(qstr|kql)\s*\(|query_string"|"multi_match"/i;
const WORD = /[\p{L}\p{N}_@]+/gu;

/** Tells whether a field may have had a part in the answers. It errs towards yes. */
export function usedFields(request: QueryRequest, answers: readonly (Answer | undefined)[]): (name: string) => boolean {
  const columns = new Set(answers.flatMap((answer) => (answer?.ok ? answer.columns.map(({ name }) => name) : [])));
  const text = `${request.query} ${stringifyJson([request.params, request.filter])}`;
  const words = new Set(text.match(WORD));
  const searchesAll = SEARCHES_ALL_FIELDS.test(text);
  return (name) =>
    columns.has(name) ||
    (searchesAll && !name.startsWith('_')) ||
    (name.match(WORD) ?? []).every((word) => words.has(word));
}

import { matchesAnyWildcard } from '../../engine/index.ts';
import type { Data, View } from './dataset.ts';

/** The words after each command that reads an index or a policy. This works also where the engine cannot parse. */
function sourceWords(query: string): string[] {
  const clauses = query.matchAll(/(?:^|[|(;]|\*\/)\s*(?:from|ts|metrics|promql|enrich|lookup)\b([^|]*)/gim);
  return [...clauses].flatMap(([, clause]) => clause.replace(/\/\*.*?\*\//gs, ' ').match(/[^\s,"():=`]+/g) ?? []);
}

/** Whether a query may read the index of this name. */
export function mayRead(query: string, name: string): boolean {
  return matchesAnyWildcard(sourceWords(query), name);
}

/**
 * The part of the data that a query may read. Elastic's tests expect `FROM employees*` to find a view only where they
 * are about views, so a wildcard finds one only with `findsViews`.
 */
export function dataNeeded(query: string, data: Data, findsViews = false): Data {
  const words = sourceWords(query);
  const views: View[] = [];
  const isNeeded = (view: View): boolean =>
    !views.includes(view) && (findsViews ? matchesAnyWildcard(words, view.name) : words.includes(view.name));
  for (let view = data.views?.find(isNeeded); view; view = data.views?.find(isNeeded)) {
    views.push(view);
    words.push(...sourceWords(view.query));
  }
  const policies = data.policies.filter(({ name }) => words.includes(name));
  // Date math in an index name may give any name.
  const patterns = [
    ...words.map((word) => (word.startsWith('<') ? '*' : word)),
    ...policies.flatMap(({ indices }) => indices),
  ];
  const datasets = data.datasets.filter(({ name, aliases = [] }) =>
    [name, ...aliases].some((known) => matchesAnyWildcard(patterns, known)),
  );
  return { datasets, policies, views };
}

/** A field that was left out of an index, because the target lacks its type. */
export interface MissingField {
  readonly name: string;
  readonly type: string;
}

/** `columns` are those of the right answer. Without them, the query alone must show that the field plays no part. */
export function needsField(query: string, { name }: MissingField, columns?: readonly string[]): boolean {
  const isField = (word: string): boolean => word === name || word.startsWith(`${name}.`);
  if ((query.replaceAll('`', '').match(/[\p{L}\p{N}_@.]+/gu) ?? []).some(isField) || query.includes(`\`${name}\``))
    return true;
  if (columns) return columns.some(isField);
  if (/\|\s*stats\b/i.test(query)) return false;
  const keeps = [...query.matchAll(/\|\s*keep\b([^|]*)/gi)];
  return keeps.every(([, list]) => matchesAnyWildcard(list.match(/[^\s,`]+/g) ?? [], name));
}

export function describeMissing(target: string, { name, type }: MissingField): string {
  return `${target} lacks the field type ${type}, which ${name} has`;
}

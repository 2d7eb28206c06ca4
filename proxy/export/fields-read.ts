import {
  descendantsOf,
  expressionsOf,
  tryParseQuery,
  type ast,
  type Json,
  type JsonObject,
} from '../../engine/index.ts';
import { withLeaves } from '../json-leaves.ts';
import { usedFields } from '../shadow/used-fields.ts';
import type { Test } from './bundle.ts';

/** Names of fields, in which `*` stands for any text. */
export interface FieldsRead {
  /** Those whose values may have had a part in an answer. */
  readonly values: readonly string[];
  /** Those that the query needs to find in the mappings, but that it drops unread. */
  readonly mentioned: readonly string[];
}

export function fieldsRead(
  { request, answers }: Pick<Test, 'request' | 'answers'>,
  known: readonly string[],
): FieldsRead {
  const given = [answers.primary, answers.shadow].filter((answer) => answer !== undefined);
  const commands = tryParseQuery(request)?.commands.flatMap((it) => (it.kind === 'fork' ? it.branches.flat() : [it]));
  const columns = given.flatMap((answer) => (answer.ok ? answer.columns.map(({ name }) => name) : []));
  if (!commands || commands.some(({ kind }) => kind === 'unsupported')) {
    return { values: [...known, '_id', '_source'].filter(usedFields(request, given)), mentioned: ['*'] };
  }

  const namesIn = (kind: 'keep' | 'drop'): string[] =>
    commands.flatMap((command) =>
      command.kind === kind ? command.columns.map((it) => (it.kind === 'name' ? it.name : it.parts.join('*'))) : [],
    );
  const computed = commands.filter(({ kind }) => kind !== 'keep' && kind !== 'drop').flatMap(expressionsOf);
  const values = [
    ...(given.some(({ ok }) => ok) ? columns : namesIn('keep')),
    ...computed.flatMap(descendantsOf).flatMap(namesOf),
    ...(request.filter ? namesInFilter(request.filter) : []),
  ];
  // An error may suggest any field that there is.
  return { values, mentioned: given.every(({ ok }) => ok) ? [...namesIn('keep'), ...namesIn('drop')] : ['*'] };
}

function namesOf(node: ast.Expression): string[] {
  if (node.kind === 'name') return [node.name];
  if (node.kind !== 'call' || !/^(kql|qstr)$/i.test(node.name)) return [];
  const [text] = node.args;
  return text?.kind === 'literal' ? namesInSearch(String(text.value)) : ['*'];
}

const TERM_WITH_FIELD =
  /([\p{L}\p{N}_@.*]+)\s*(?::\s*[<>]=?|:|[<>]=?)\s*("[^"\\]*"|\([^():]*\)|[[{][^\]}:]*[\]}]|[^\s(){}[\]"\\]+)/gu;

/** A term without a field searches them all. */
function namesInSearch(text: string): string[] {
  const rest = text.replace(TERM_WITH_FIELD, ' ').replace(/\b(?:AND|OR|NOT)\b|[\s()!&|+-]/gi, '');
  if (rest !== '') return ['*'];
  return [...text.matchAll(TERM_WITH_FIELD)].map(([, name, value]) => (name === '_exists_' ? value : name));
}

/** A clause has its field as a key, or as the value of `field` or `fields`. */
export function namesInFilter(filter: JsonObject): string[] {
  const names: string[] = [];
  withLeaves(filter, (leaf: Json, path) => {
    const [clause, key] = path.slice(-2);
    names.push(...path.filter((_, at) => at > 0 && FIELD_AS_KEY.test(path[at - 1])));
    if (path.includes('ids')) names.push('_id');
    if (path.includes('script') || path.includes('wrapper')) names.push('*');
    if (/(^|_)fields?$/.test(key)) names.push(String(leaf).replace(/\^.*/, ''), `${String(leaf)}.*`);
    if (key === 'query' && /query_string|multi_match|kql/.test(clause)) names.push(...namesInSearch(String(leaf)));
    return leaf;
  });
  return names;
}

const FIELD_AS_KEY = /^(terms?(_set)?|range|prefix|wildcard|regexp|fuzzy|match\w*|intervals|span_term|geo_\w+|shape)$/;

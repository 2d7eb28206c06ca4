// A syntax error in the words of Elasticsearch 8.19, worked out from where our grammar stopped and what it expected.
import type { Token } from './tokenize.ts';

const quoted = (words: string): [string, string][] => words.split(' ').map((it) => [it.toUpperCase(), `'${it}'`]);

/** What its messages call each kind of token, in the order in which they list them. */
const NAMES: readonly (readonly [kind: string, name: string])[] = [
  ['end', '<EOF>'],
  ...quoted('completion dissect drop enrich eval explain from grok keep limit mv_expand rename row sample show sort'),
  ...quoted('stats where lookup change_point |'),
  ['string', 'QUOTED_STRING'],
  ['integer', 'INTEGER_LITERAL'],
  ['decimal', 'DECIMAL_LITERAL'],
  ...quoted('and asc = by :: , desc . false first last ( not null nulls or'),
  ['param', "'?'"],
  ...quoted(') true + - * / %'),
  ['nameparam', "'??'"],
  ['param', 'NAMED_OR_POSITIONAL_PARAM'],
  ['nameparam', 'NAMED_OR_POSITIONAL_DOUBLE_PARAMS'],
  ...quoted('[ ]'),
  ['name', 'UNQUOTED_IDENTIFIER'],
  ['backticked', 'QUOTED_IDENTIFIER'],
  ...quoted('metadata'),
  ['source', 'UNQUOTED_SOURCE'],
  ['pattern', 'ID_PATTERN'],
  ...quoted('as on with info join'),
];

/** After a value it has already chosen against these. */
const PASSED_OVER = ['=', '(', 'NOT', 'name'];
const WITH_EXPRESSIONS = ['ROW', 'EVAL', 'WHERE', 'STATS', 'SORT'];
const BEFORE_OPERAND = [',', '=', 'AND', 'OR', 'NOT', 'WHERE', 'BY'];

const escaped = (text: string): string => text.replace(/[\n\r\t]/g, (it) => JSON.stringify(it).slice(1, -1));

/** It reads a whole operand of AND or OR before it decides what kind that is. Gives where the unfinished one starts. */
function unfinishedOperand(tokens: readonly Token[], index: number, mayEnd: boolean): Token | undefined {
  const command = tokens.findLastIndex(({ startsCommand }, at) => at < index && startsCommand);
  if (mayEnd || !WITH_EXPRESSIONS.includes(tokens[command]?.kind)) return undefined;
  let [start, depth] = [command + 1, 0];
  for (let at = start; at < index; at++) {
    const { kind } = tokens[at];
    if (depth === 0 && (kind === '|' || /^(IN|IS|R?LIKE|NULLS)$/.test(kind))) start = Infinity;
    if (depth === 0 && BEFORE_OPERAND.includes(kind) && (kind !== 'NOT' || at === start)) start = at + 1;
    depth += kind === '(' || kind === '[' ? 1 : kind === ')' || kind === ']' ? -1 : 0;
  }
  return start < index ? tokens[start] : undefined;
}

export function wordedAsNode(
  query: string,
  tokens: readonly Token[],
  index: number,
  expected: ReadonlySet<string>,
): string | undefined {
  const [token, next] = [tokens[index], tokens.at(index + 1)];
  const operand = unfinishedOperand(tokens, index, expected.has('end'));
  if (operand)
    return `no viable alternative at input '${escaped(query.slice(operand.offset, token.offset + token.text.length))}'`;
  const found = `'${token.kind === 'end' ? '<EOF>' : escaped(token.text)}'`;
  if (expected.has('end') && next?.kind === 'end') return `extraneous input ${found} expecting <EOF>`;
  const isAfterValue = expected.has('end') && !expected.has('TRUE');
  const dropped = [
    ...(isAfterValue ? PASSED_OVER : []),
    ...(expected.has('METADATA') ? ['::'] : []),
    ...(expected.has('source') ? ['('] : []),
  ];
  const listed = NAMES.filter(([kind]) => expected.has(kind) && !dropped.includes(kind));
  // Where one token is due it makes one up, or skips one, by rules that our expectations do not show.
  if (listed.length < 2 || (expected.has('::') && !expected.has('end'))) return undefined;
  const isExtra = !expected.has('end') && listed.some(([kind]) => kind === next?.kind);
  return `${isExtra ? 'extraneous' : 'mismatched'} input ${found} expecting {${listed.map(([, name]) => name).join(', ')}}`;
}

/** A string that is not closed is quoted up to the character that ends it. */
export function unrecognized(query: string, { offset, text }: Token): string | undefined {
  if (text === '`') return undefined;
  const read = text === '"' ? /^"(?:[^"\\\r\n]|\\[tnr"\\])*\\?.?/su.exec(query.slice(offset))?.[0] : text;
  return `token recognition error at: '${escaped(read ?? text)}'`;
}

import { getStaticTOMLValue, ParseError, parseTOML, type AST } from 'toml-eslint-parser';
import { offsetOfPlace, placeOfOffset, type SavedQueries, type SavedQuery } from './saved-query.ts';

type Values = ReadonlyMap<string, AST.TOMLContentNode>;

/** A rule or a hunt, as elastic/detection-rules keeps them. */
export function readToml(text: string): SavedQueries {
  let values: Values;
  try {
    values = valuesOf(parseTOML(text));
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const problem = { line: error.lineNumber, column: error.column + 1, message: `not TOML: ${error.message}` };
    return { queries: [], problems: [problem] };
  }
  const queries = [...ruleOf(text, values), ...huntOf(text, values)];
  const problem = { line: 1, message: 'it has neither a [rule] nor a [hunt] with a query' };
  return { queries, problems: queries.length > 0 ? [] : [problem] };
}

/** By their dotted names. */
function valuesOf({ body: [top] }: AST.TOMLProgram): Values {
  const entry = (table: readonly (string | number)[], { key, value }: AST.TOMLKeyValue) =>
    [[...table, ...getStaticTOMLValue(key)].join('.'), value] as const;
  return new Map(
    top.body.flatMap((node) =>
      node.type === 'TOMLTable' ? node.body.map((pair) => entry(node.resolvedKey, pair)) : [entry([], node)],
    ),
  );
}

function stringsOf(node: AST.TOMLContentNode | undefined): AST.TOMLStringValue[] {
  if (node?.type === 'TOMLArray') return node.elements.flatMap(stringsOf);
  return node?.type === 'TOMLValue' && node.kind === 'string' ? [node] : [];
}

const textsAt = (values: Values, name: string): string[] => stringsOf(values.get(name)).map(({ value }) => value);

function ruleOf(text: string, values: Values): SavedQuery[] {
  const textAt = (name: string): string | undefined => textsAt(values, name).at(0);
  const [type] = stringsOf(values.get('rule.type'));
  const query = stringsOf(values.get('rule.query')).at(0);
  if (!query && !type) return [];
  const rule = { key: textAt('rule.rule_id') ?? 'rule', title: textAt('rule.name') };
  const kind = textAt('rule.type') ?? '';
  const language = textAt('rule.language') ?? (kind === 'eql' || kind === 'esql' ? kind : query ? 'kuery' : kind);
  const indices = values.has('rule.index') ? textsAt(values, 'rule.index') : undefined;
  const minStackVersion = textAt('metadata.min_stack_version');
  return [
    { ...rule, language, indices, minStackVersion, ...placed(text, query ?? type), ...(!query && { query: '' }) },
  ];
}

function huntOf(text: string, values: Values): SavedQuery[] {
  const languages = textsAt(values, 'hunt.language').map((name) => name.toLowerCase().replace('|', ''));
  return stringsOf(values.get('hunt.query')).map((node, at) => ({
    language: languageAmong(languages, node.value),
    key: `${textsAt(values, 'hunt.uuid').at(0) ?? 'hunt'} ${at + 1}`,
    title: textsAt(values, 'hunt.name').at(0),
    ...placed(text, node),
  }));
}

/** A hunt lists its languages, and does not say which query is in which. */
function languageAmong(languages: readonly string[], query: string): string {
  const start = query
    .replace(/\/\*[^]*?\*\/|^\s*(\/\/|--).*/gm, '')
    .replace(/^sql\n/, '')
    .trimStart();
  if (/^(select|with)\s/i.test(start)) return 'sql';
  if (/^(from|row|show|ts|set)\s/i.test(start)) return 'esql';
  if (/^(sequence|sample|\S+\s+where)\b/.test(start)) return 'eql';
  const first = languages.find((name) => name !== 'sql') ?? languages.at(0) ?? 'esql';
  return first === 'kql' ? 'kuery' : first;
}

function placed(text: string, node: AST.TOMLStringValue): Pick<SavedQuery, 'query' | 'line' | 'placeOf'> {
  const placeOf: SavedQuery['placeOf'] = (place) =>
    placeOfOffset(text, offsetInString(text, node, offsetOfPlace(node.value, place)));
  return { query: node.value, line: placeOf({ line: 1, column: 1 }).line, placeOf };
}

const ESCAPE = /\\(?:(\s+)|u\w{4}|U(\w{8})|x\w\w|.)/y;

function offsetInString(text: string, { range, multiline, style }: AST.TOMLStringValue, offset: number): number {
  let at = range[0] + (multiline ? 3 : 1);
  if (multiline && text[at] === '\n') at++;
  if (style === 'literal') return at + offset;
  for (let read = 0; ;) {
    ESCAPE.lastIndex = at;
    const [written = ' ', blanks, wide] = ESCAPE.exec(text) ?? [];
    // A backslash at the end of a line stands for nothing, and takes the blanks after it along.
    if (read >= offset && !blanks) return at;
    at += written.length;
    if (!blanks) read += wide && Number.parseInt(wide, 16) > 0xffff ? 2 : 1;
  }
}

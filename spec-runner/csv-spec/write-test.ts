import {
  determinacyOfQuery,
  stringifyJson,
  tryParseQuery,
  type Answer,
  type Failure,
  type QueryRequest,
  type Success,
} from '../../engine/index.ts';
import { escapeWarning } from '../../targets/index.ts';
import { splitTests } from './split-tests.ts';
import { markedJson, unicodeEscapes, writeTable } from './write-table.ts';

export interface TestToWrite {
  readonly name: string;
  readonly request: QueryRequest;
  /** Without it the test is left to be recorded. */
  readonly answer?: Answer;
  readonly comment?: string;
  /** By default, set where no SORT orders the rows. */
  readonly ignoreOrder?: boolean;
  readonly capabilities?: readonly string[];
}

/** The text of one csv-spec test. Whatever the query and the values hold, it reads back as given. */
export function formatSpecTest({
  name,
  request,
  answer,
  comment,
  ignoreOrder,
  capabilities = [],
}: TestToWrite): string {
  const { query, params, filter, locale } = request;
  const rest = stringifyJson({ params, filter, locale });
  const lines = [
    ...(comment?.split(/\r\n|\n|\r/).map((line) => `// ${line.replaceAll('\0', '')}`.trimEnd()) ?? []),
    name.replace(/[^\p{L}\p{N}_.-]+/gu, '_') || 'unnamed',
    ...capabilities.map((capability) => `required_capability: ${capability}`),
    ...(rest === '{}' ? [] : [`request: ${rest}`]),
    `${queryLines(query, answer).join('\n')};`,
    ...(answer?.ok && (ignoreOrder ?? hasFreeOrder(request, answer)) ? ['ignoreOrder:true'] : []),
    ...(answer?.ok ? [...warningLines(answer), '', ...writeTable(answer)] : []),
    ...(answer?.ok === false ? [errorLine(answer)] : []),
    ';',
  ];
  return `${lines.join('\n')}\n`;
}

/** Reading trims a query's lines and joins them with CR LF. A query whose answer could show that is given in JSON. */
function queryLines(query: string, answer: Answer | undefined): string[] {
  const lines = query.trim().split(/\s*\n\s*/);
  const [test, ...more] = splitTests(`name\n${lines.join('\n')};\n;`);
  const readsBack =
    more.length === 0 &&
    test.query.length === lines.length &&
    test.end !== undefined &&
    query.isWellFormed() &&
    !/^[{|]|^$|[\r\0]/.test(lines.join(''));
  return readsBack && !layoutShows(query, lines, answer) ? lines : [markedJson(query)];
}

function layoutShows(query: string, lines: readonly string[], answer: Answer | undefined): boolean {
  const keepsPlaces = lines.join('\n') === query;
  if (answer?.ok === false) return !keepsPlaces || lines.length > 1;
  const quotes = answer ? [...answer.warnings, ...answer.columns.map(({ name }) => name)] : [];
  const hasLongLiteral = lines.length > 1 && /"""|`/.test(query);
  const hasPlaces = answer !== undefined && warningLines(answer).length > 0;
  return hasLongLiteral || quotes.some((text) => text.includes('\n')) || (hasPlaces && !keepsPlaces);
}

export function warningLines({ warnings }: Success): string[] {
  return warnings
    .filter((text) => !text.startsWith('No limit defined, adding default limit'))
    .map((text) => `warning:${escapeWarning(text).replace(/^\s+|\s+$/g, encodeURIComponent)}`);
}

/** The ids of attributes count up as a node runs, and a server error's text names nodes and shards. */
export function errorLine({ status, type, reason }: Failure): string {
  if (status >= 500) return `error:${status} ${type}`;
  const text = JSON.stringify(reason)
    .slice(1, -1)
    .replace(/\\["bf\\]/g, (escape) => JSON_ESCAPES.get(escape) ?? escape);
  return `error:${status} ${type}: ${text.replace(/^\s+|\s+$/g, unicodeEscapes)}`;
}

const JSON_ESCAPES = new Map([
  ['\\"', '"'],
  ['\\b', '\\u0008'],
  ['\\f', '\\u000c'],
]);

/** Whether the rows differ and no SORT orders them. */
export function hasFreeOrder(request: QueryRequest, { columns, rows }: Success): boolean {
  if (new Set(rows.map((row) => stringifyJson(row))).size < 2) return false;
  const kinds = tryParseQuery(request)?.commands.map(({ kind }) => kind);
  if (!kinds) return !/\|\s*sort\b/i.test(request.query);
  const isSorted = kinds.lastIndexOf('sort') > kinds.lastIndexOf('stats');
  return !isSorted && !determinacyOfQuery(request, { columns, rowCount: rows.length }).isTotallyOrdered;
}

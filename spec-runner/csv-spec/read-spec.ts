import { javaRegExp } from '../../engine/index.ts';
import { isJsonObject, parseJsonKeepingNumbers, type QueryRequest } from '../../engine/index.ts';
import { unescapeWarning } from '../../targets/index.ts';
import { readVersionRanges, type Requirements } from '../requirements.ts';
import { readMarkedJson, readTable } from './read-table.ts';
import { JSON_MARK, SpecError, type ExpectedError, type Line, type SpecTest, type TestLines } from './spec-test.ts';
import { isDirectiveAfterQuery, isHeader, splitTests } from './split-tests.ts';

export interface SpecEntry {
  readonly name: string;
  readonly line: number;
  /** A disabled test is not read: its table may be malformed. */
  readonly test: SpecTest | SpecError | 'disabled';
}

const REQUEST_MEMBERS = ['params', 'filter', 'locale', 'time_zone'];
const ERROR = /^(?:(\d{3})\b\s*)?(?:([a-z_]+(?:_exception|_error))\b)?:?\s*(.*)$/s;

/** Reads the text of a csv-spec file. A malformed test becomes an entry with its error. */
export function readSpec(text: string): SpecEntry[] {
  return splitTests(text).map((lines) => {
    const entry = { name: lines.name.text.split('#')[0].trim(), line: lines.name.number };
    if (entry.name.endsWith('-Ignore')) return { ...entry, test: 'disabled' };
    try {
      return { ...entry, test: readTest(lines) };
    } catch (error) {
      if (error instanceof SpecError) return { ...entry, test: error };
      throw error;
    }
  });
}

function readTest(lines: TestLines): SpecTest {
  const { name, query, expectation, end } = lines;
  if (/^[^#]*[|;]|^\w+\s*:(?!:)/.test(name.text) || query[0]?.text.startsWith('|')) {
    throw new SpecError(name.number, `expected the name of a test, found "${name.text}"`);
  }
  if (!query.at(-1)?.text.endsWith(';')) throw new SpecError(name.number, 'the file ends before the ; of the query');
  const header = expectation.length === 0 ? query.slice(1).find(({ text }) => isHeader(text)) : undefined;
  if (header) throw new SpecError(header.number, 'the query lacks its ; before this table');
  const directives = expectation.filter(({ text }) => isDirectiveAfterQuery(text));
  const table = expectation.filter(({ text }) => !isDirectiveAfterQuery(text));
  if (table.length > 0 && !end) throw new SpecError(name.number, 'the table lacks its closing ;');

  const warnings = valuesOf(directives, 'warning');
  const patterns = valuesOf(directives, 'warningRegex');
  if (warnings.length > 0 && patterns.length > 0) {
    throw new SpecError(patterns[0].number, 'a test takes either warning or warningRegex, not both');
  }
  const errors = valuesOf(directives, 'error');
  if (errors.length > 1 || (errors.length > 0 && table.length > 0)) {
    throw new SpecError(errors[0].number, 'a test takes either one error or a table');
  }
  return {
    lines,
    request: readRequest(lines),
    requirements: readRequirements(lines),
    ignoreOrder: valuesOf(directives, 'ignoreOrder').map(readBoolean).at(-1) ?? false,
    warnings: warnings.map(({ text }) => unescapeWarning(text)),
    warningPatterns: patterns.map((line) => atLine(line, 'warningRegex', () => javaRegExp(line.text))),
    table: table.length > 0 ? readTable(table) : undefined,
    error: errors.map(readError).at(0),
  };
}

/** The lines of one directive, without its name. */
function valuesOf(directives: readonly Line[], name: string): Line[] {
  const prefix = new RegExp(`^${name}\\s*:\\s*`, 'i');
  return directives.flatMap(({ text, number }) =>
    prefix.test(text) ? { number, text: text.replace(prefix, '') } : [],
  );
}

function atLine<T>(line: Line, subject: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new SpecError(line.number, `${subject}: ${(error as Error).message}`);
  }
}

function readBoolean({ text, number }: Line): boolean {
  if (!/^(true|false)$/i.test(text)) throw new SpecError(number, `ignoreOrder is true or false, not "${text}"`);
  return text.toLowerCase() === 'true';
}

/** `request_time_filter: FROM, TO` is a filter on `@timestamp` that includes both. */
function readTimeFilter({ text, number }: Line): Pick<QueryRequest, 'filter'> {
  const [gte, lte, ...more] = text.split(',').map((bound) => bound.trim());
  if (!gte || !lte || more.length > 0) throw new SpecError(number, 'request_time_filter takes two dates and a comma');
  return { filter: { range: { '@timestamp': { gte, lte } } } };
}

function readRequest({ query: lines, directives, expectation }: TestLines): QueryRequest {
  const written = lines
    .map(({ text }) => text.replace(/\\;$/, ';'))
    .join('\r\n')
    .slice(0, -1);
  if (written.trim() === '') throw new SpecError(lines[0].number, 'the test has no query');
  const query = written.startsWith(JSON_MARK) ? String(readMarkedJson(written, lines[0])) : written;
  const members = valuesOf(directives, 'request').map((line) => {
    const json = atLine(line, 'request', () => parseJsonKeepingNumbers(line.text));
    if (isJsonObject(json) && Object.keys(json).every((key) => REQUEST_MEMBERS.includes(key))) return json;
    throw new SpecError(line.number, `request takes a JSON object with ${REQUEST_MEMBERS.join(', ')}`);
  });
  const filters = valuesOf(
    [...directives, ...expectation.filter(({ text }) => isDirectiveAfterQuery(text))],
    'request_time_filter',
  );
  return Object.assign({ query }, ...filters.map(readTimeFilter), ...members) as QueryRequest;
}

function readRequirements({ name, directives }: TestLines): Requirements {
  const skip = /#\[\s*skip:([^,\]]*)(?:,\s*reason:(.*))?\]/.exec(name.text);
  return {
    capabilities: valuesOf(directives, 'required_(?:capability(?:_coordinator|_data_node)?|feature)').map(({ text }) =>
      text.replace(/^esql\./, ''),
    ),
    missingCapabilities: valuesOf(directives, 'missing_capability_\\w+').map(({ text }) => text),
    skippedVersions: skip ? atLine(name, 'skip', () => readVersionRanges(skip[1])) : [],
    reason: skip?.[2]?.trim(),
  };
}

function readError({ text: line }: Line): ExpectedError {
  const [, status, type, text = ''] = ERROR.exec(line) ?? [];
  const unescaped = text.replace(/\\(?:[\\nrt]|u[0-9a-f]{4})/g, (escape) => JSON.parse(`"${escape}"`) as string);
  return { status: status === undefined ? undefined : Number(status), type, text: unescaped };
}

import { isTypeName } from './column-types.ts';
import type { Line, TestLines } from './spec-test.ts';

const NAME = /^[^|:;#]+(#[^:]*|#\[.*\])?$/;
/** Elastic adds directives from time to time. All of them have an underscore, which no command has. */
const DIRECTIVE = /^([a-z]+(_[a-z]+)+|request|pragma|schema|approximate)\s*:/i;
const QUERY_START = /^(from|row|show|ts|metrics|promql|set|explain)\b|^\{json\}|^\/\*/i;
const AFTER_QUERY =
  /^(ignoreOrder|warning|warningRegex|error|documents_found|request_time_filter|request_stored|pragma):/i;

/** A table's header has a column such as `error:keyword`, or `warning:ip | n:long`, where a directive has free text. */
export function isDirectiveAfterQuery(text: string): boolean {
  return (
    AFTER_QUERY.test(text) &&
    !isTypeName(
      text
        .slice(text.indexOf(':') + 1)
        .split('|')[0]
        .trim(),
    )
  );
}

function significantLines(text: string): Line[] {
  return text
    .split(/\r\n|\n|\r/)
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter(({ text }) => text !== '' && !text.startsWith('//') && !text.startsWith('#'));
}

/** Cuts a file into tests, so that a fault in one of them, even a missing semicolon, leaves the others whole. */
export function splitTests(text: string): TestLines[] {
  const lines = significantLines(text);
  let at = 0;
  const takeWhile = (holds: (text: string) => boolean): Line[] => {
    const start = at;
    while (at < lines.length && holds(lines[at].text)) at++;
    return lines.slice(start, at);
  };

  const tests: TestLines[] = [];
  while (at < lines.length) {
    const name = lines[at++];
    if (name.text.endsWith(';')) {
      tests.push({ name, directives: [], query: [], expectation: [] });
      continue;
    }
    const directives = takeWhile((line) => DIRECTIVE.test(line));
    const query = takeWhile((line) => !line.endsWith(';') || line.endsWith('\\;') || /^SET\s/i.test(line));
    if (at < lines.length) query.push(lines[at++]);
    const expectation = takeWhile((line) => isDirectiveAfterQuery(line));
    // Without a table, the closing semicolon may be left out.
    if (at < lines.length && (!isName(lines[at].text) || beginsUntypedTable(lines, at))) {
      expectation.push(...takeWhile((line) => !line.startsWith(';') && !beginsTest(lines, at)));
    }
    const end = lines.at(at)?.text.startsWith(';') ? lines[at++] : undefined;
    tests.push({ name, directives, query, expectation, end });
  }
  return tests;
}

/** Rows of one column can look like a name and a query, but no header follows them. */
function beginsTest(lines: readonly Line[], at: number): boolean {
  const second = lines.at(at + 1)?.text ?? '';
  const looksLikeOne = isName(lines[at].text) && (QUERY_START.test(second) || DIRECTIVE.test(second));
  return looksLikeOne && upToSemicolon(lines, at + 1).isExpectationNext;
}

/** A header that lacks its types looks like a name, but no query follows it. */
function beginsUntypedTable(lines: readonly Line[], at: number): boolean {
  const { body, isExpectationNext } = upToSemicolon(lines, at + 1);
  return body.at(-1) === ';' && !isExpectationNext && !body.some((text) => QUERY_START.test(text));
}

function upToSemicolon(lines: readonly Line[], start: number): { body: string[]; isExpectationNext: boolean } {
  let end = start;
  while (end < lines.length && !/(?<!\\);$/.test(lines[end].text)) end++;
  const next = lines.at(end + 1)?.text ?? '';
  return {
    body: lines.slice(start, end + 1).map(({ text }) => text),
    isExpectationNext: isHeader(next) || isDirectiveAfterQuery(next),
  };
}

function isName(text: string): boolean {
  return NAME.test(text) && !text.startsWith('{');
}

/** Whether the line is `name:type` cells and nothing else. */
export function isHeader(text: string): boolean {
  return text.split('|').every((cell) => isTypeName(/[^:]:([^:]+)$/.exec(cell)?.[1].trim() ?? ''));
}

import { isTypeName } from './column-types.ts';
import type { Line, TestLines } from './spec-test.ts';

const NAME = /^[^|:;#]+(#[^:]*|#\[.*\])?$/;
/** Elastic adds directives from time to time. All of them have an underscore, which no command has. */
const DIRECTIVE = /^([a-z]+(_[a-z]+)+|request|schema|approximate)\s*:/i;
const AFTER_QUERY = /^(ignoreOrder|warning|warningRegex|error):/i;

/** A table's header has a column such as `error:keyword`, or `warning:ip | n:long`, where a directive has free text. */
export function isDirectiveAfterQuery(text: string): boolean {
  return AFTER_QUERY.test(text) && !isTypeName(text.slice(text.indexOf(':') + 1).split('|')[0].trim());
}

function significantLines(text: string): Line[] {
  return text
    .split(/\r\n|\n|\r/)
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter(({ text }) => text !== '' && !text.startsWith('//') && !text.startsWith('#'));
}

/** Cuts a file into tests by its semicolons alone, so that a fault in one test leaves the others whole. */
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
    const query = takeWhile((line) => !line.endsWith(';') || /^SET\s/i.test(line));
    if (at < lines.length) query.push(lines[at++]);
    const leading = takeWhile((line) => isDirectiveAfterQuery(line));
    // Without a table, the closing semicolon may be left out.
    const isOpenEnded = at === lines.length || isName(lines[at].text);
    const expectation = isOpenEnded ? leading : [...leading, ...takeWhile((line) => !line.startsWith(';'))];
    tests.push({ name, directives, query, expectation, end: isOpenEnded ? undefined : lines[at++] });
  }
  return tests;
}

function isName(text: string): boolean {
  return NAME.test(text) && !text.startsWith('{');
}

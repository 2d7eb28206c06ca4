import { JavaException, unsupported, ValueFailure, type Budget } from '../../common/index.ts';
import { Cursor } from '../cursor.ts';
import { checkPatternLength, patternTooLarge } from '../limits.ts';
import { remember } from '../remember.ts';
import { findMatch } from '../slow-matches.ts';
import { translateJavaRegex, type Translation } from './translate.ts';

const MAX_RESULT_BYTES = 1024 * 1024;

function refuse(message: string): never {
  throw new ValueFailure(JavaException.illegalArgument, message);
}

/** From after the dollar sign. */
function readGroupNumber(cursor: Cursor, { groupCount, groupNumbers }: Translation): number {
  if (cursor.atEnd) refuse('Illegal group reference: group index is missing');
  if (cursor.accept('{')) {
    const name = cursor.takeWhile(/[a-zA-Z\d]/);
    if (name === '') refuse('named capturing group has 0 length name');
    if (!cursor.accept('}')) refuse("named capturing group is missing trailing '}'");
    if (/^\d/.test(name)) refuse(`capturing group name {${name}} starts with digit character`);
    return groupNumbers.get(name) ?? refuse(`No group with name {${name}}`);
  }
  let digits = cursor.takeWhile(/\d/, 1) || refuse('Illegal group reference');
  while (/\d/.test(cursor.peek()) && Number(digits + cursor.peek()) <= groupCount) digits += cursor.next();
  // Elasticsearch lets this one escape as a server error.
  if (Number(digits) > groupCount) throw new ValueFailure('java.lang.IndexOutOfBoundsException', `No group ${digits}`);
  return Number(digits);
}

/** Literal text, and the numbers of groups. */
function readTemplate(template: string, translation: Translation): (string | number)[] {
  const cursor = new Cursor(template);
  const parts: (string | number)[] = [];
  while (!cursor.atEnd) {
    if (cursor.accept('$')) parts.push(readGroupNumber(cursor, translation));
    else if (cursor.accept('\\')) parts.push(cursor.next() || refuse('character to be escaped is missing'));
    else parts.push(cursor.takeWhile(/[^$\\]/));
  }
  if (parts.some((part) => typeof part === 'number' && translation.unsteadyGroups.has(part))) {
    throw unsupported('a reference to an optional group inside a repeated one');
  }
  return parts;
}

function checkSize(result: string): string {
  if (result.length * 3 <= MAX_RESULT_BYTES || Buffer.byteLength(result) <= MAX_RESULT_BYTES) return result;
  return refuse(`Creating strings with more than [${MAX_RESULT_BYTES}] bytes is not supported`);
}

function compile(source: string): RegExp {
  try {
    return new RegExp(source, 'gv');
  } catch {
    throw patternTooLarge();
  }
}

/**
 * Java's `replaceAll`. A bad pattern is an ElasticsearchError at once; a bad template is a ValueFailure at the first
 * match. A match can take very long: run the replacer inside `matchPage`.
 */
export const javaReplacer = remember(
  (pattern: string): ((text: string, template: string, budget: Budget) => string) => {
    checkPatternLength(pattern);
    const translation = translateJavaRegex(pattern);
    const regexp = compile(translation.source);
    let last: { template: string; parts: (string | number)[] } | undefined;
    return (text, template, budget) => {
      let match = findMatch(regexp, text);
      if (!match) return text;
      if (last?.template !== template) last = { template, parts: readTemplate(template, translation) };
      let [result, end] = ['', 0];
      for (let ordinal = 1; match; ordinal++) {
        result += text.slice(end, match.index);
        for (const part of last.parts) {
          result += typeof part === 'string' ? part : part === 0 ? match[0] : (match.groups?.[`g${part}`] ?? '');
          if (result.length > MAX_RESULT_BYTES) checkSize(result);
        }
        end = match.index + match[0].length;
        match = findMatch(regexp, text, ordinal, match);
      }
      // Up to here the result is a chain of references to its pieces.
      budget.checkValue(result.length + text.length - end);
      return checkSize((result + text.slice(end)).replace(/\p{Surrogate}/gu, '\ufffd'));
    };
  },
);

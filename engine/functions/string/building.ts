import { ElasticsearchError, illegalArgument } from '../../common/index.ts';
import type { Argument, BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';
import { illegalValue, integerParameter, ofEachString, ofString, stringParameter, typeOfString } from './parameters.ts';

const MAX_BYTES = 2 ** 20;
const CONCAT_PARAMETERS = [stringParameter('string1'), { ...stringParameter('string2'), variadic: true }];

function concat(...parts: string[]): string {
  const text = parts.join('');
  // A UTF-16 unit takes at most three bytes.
  if (text.length * 3 <= MAX_BYTES || Buffer.byteLength(text) <= MAX_BYTES) return text;
  const reason = `concatenating more than [${MAX_BYTES}] bytes is not supported`;
  throw new ElasticsearchError(400, 'esql_client_exception', reason);
}

function negativeCount(count: number): string | undefined {
  return count < 0 ? `Number parameter cannot be negative, found [${count}]` : undefined;
}

function badSpaceCount(count: number): string | undefined {
  return count > MAX_BYTES
    ? `Creating strings longer than [${MAX_BYTES}] bytes is not supported`
    : negativeCount(count);
}

/** A bad count fails the query if it is a constant, and only its row otherwise. */
function countChecker(argument: Argument, problemOf: typeof negativeCount): (count: number) => number {
  const constant = argument.constant();
  const refusal = typeof constant === 'number' && problemOf(constant);
  if (refusal) throw illegalArgument(refusal);
  return (count) => {
    const problem = problemOf(count);
    if (problem) throw illegalValue(problem);
    return count;
  };
}

function bindRepeat({ args }: BoundCall): Kernel {
  const checked = countChecker(args[1], negativeCount);
  const run = (text: string, count: number): string => {
    if (Buffer.byteLength(text) * checked(count) <= MAX_BYTES) return text.repeat(count);
    throw illegalValue(`Creating repeated strings with more than [${MAX_BYTES}] bytes is not supported`);
  };
  return { shape: 'row', run };
}

function bindSpace({ args }: BoundCall): Kernel {
  const checked = countChecker(args[0], badSpaceCount);
  return { shape: 'row', run: (count: number) => ' '.repeat(checked(count)) };
}

let graphemes: Intl.Segmenter | undefined;

/** ASCII text is reversed byte by byte, which parts a CR from its LF. */
function reverse(text: string): string {
  if (Buffer.byteLength(text) === text.length) return text.split('').reverse().join('');
  graphemes ??= new Intl.Segmenter('en');
  return Array.from(graphemes.segment(text), ({ segment }) => segment)
    .reverse()
    .join('');
}

/** Only these languages have casing rules of their own in Java. */
const SPECIAL_CASING = /^(tr|az|lt)(?=-|$)/i;

function changeCase(letters: 'Lower' | 'Upper'): ScalarFunction {
  const word = letters.toLowerCase();
  return ofEachString(`to_${word}`, `Each value in ${word} case, by the rules of the request's locale.`, (call) => {
    const language = SPECIAL_CASING.exec(call.locale ?? '')?.[0];
    return language ? (text) => text[`toLocale${letters}Case`](language) : (text) => text[`to${letters}Case`]();
  });
}

export const building: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'concat',
    description: 'Two or more strings, joined.',
    parameters: CONCAT_PARAMETERS,
    check: (call) => checkParameters(call, CONCAT_PARAMETERS, false),
    returns: 'keyword',
    bind: () => ({ shape: 'row', run: concat }),
  },
  {
    kind: 'scalar',
    name: 'repeat',
    description: 'A string, repeated a number of times.',
    parameters: [stringParameter('string'), integerParameter('number', [0, 1, 3])],
    arityMessage: (given) => (given === 1 ? 'Null children are not allowed' : 'expects one or two arguments'),
    returns: 'keyword',
    bind: bindRepeat,
  },
  {
    kind: 'scalar',
    name: 'space',
    description: 'A string of so many spaces.',
    parameters: [integerParameter('number', [0, 1, 3])],
    returns: 'keyword',
    bind: bindSpace,
  },
  ofString('reverse', 'The grapheme clusters of a string, from last to first.', reverse, typeOfString),
  changeCase('Lower'),
  changeCase('Upper'),
];

import { ElasticsearchError, illegalArgument, type Budget } from '../../common/index.ts';
import type { Argument, BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';
import {
  growing,
  illegalValue,
  integerParameter,
  ofEachString,
  ofString,
  stringParameter,
  typeOfString,
} from './parameters.ts';

const MAX_BYTES = 2 ** 20;
const CONCAT_PARAMETERS = [stringParameter('string1'), { ...stringParameter('string2'), variadic: true }];

function concat(budget: Budget, parts: readonly string[]): string {
  let length = 0;
  for (const part of parts) length += part.length;
  if (length <= MAX_BYTES) {
    budget.checkValue(length);
    const text = parts.join('');
    // A UTF-16 unit takes at most three bytes.
    if (length * 3 <= MAX_BYTES || Buffer.byteLength(text) <= MAX_BYTES) return text;
  }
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

function bindRepeat({ args, budget }: BoundCall): Kernel {
  const checked = countChecker(args[1], negativeCount);
  const run = (text: string, count: number): string => {
    if (Buffer.byteLength(text) * checked(count) > MAX_BYTES)
      throw illegalValue(`Creating repeated strings with more than [${MAX_BYTES}] bytes is not supported`);
    budget.checkValue(text.length * count);
    return text.repeat(count);
  };
  return { shape: 'row', run };
}

function bindSpace({ args, budget }: BoundCall): Kernel {
  const checked = countChecker(args[0], badSpaceCount);
  const run = (count: number): string => {
    budget.checkValue(checked(count));
    return ' '.repeat(count);
  };
  return { shape: 'row', run };
}

const WINDOW = 256;
let graphemes: Intl.Segmenter | undefined;

/** ASCII text is reversed byte by byte, which parts a CR from its LF. */
function reverse(text: string): string {
  if (Buffer.byteLength(text) === text.length) return text.split('').reverse().join('');
  graphemes ??= new Intl.Segmenter('en');
  const clusters: string[] = [];
  // Each segment comes with a copy of all the text, so a long one is read in windows. A window's last cluster may go on.
  for (let at = 0, size = WINDOW; at < text.length;) {
    const end = at + size + Number((text.codePointAt(at + size - 1) ?? 0) > 0xffff);
    const found: string[] = [];
    for (const { segment } of graphemes.segment(text.slice(at, end)))
      if (found.push(segment) > 1 && size > WINDOW) break;
    if (end < text.length) found.pop();
    size = found.length === 0 ? 2 * size : WINDOW;
    for (const cluster of found) at += cluster.length;
    clusters.push(...found);
  }
  return clusters.reverse().join('');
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
    bind: ({ budget }) => ({ shape: 'row', run: (...parts: string[]) => concat(budget, parts) }),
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
  growing(16, ofString('reverse', 'The grapheme clusters of a string, from last to first.', reverse, typeOfString)),
  growing(2, changeCase('Lower')),
  growing(2, changeCase('Upper')),
];

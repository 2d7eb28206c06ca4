import { illegalArgument, invalidArgument } from '../../common/index.ts';
import { MIN_INTEGER } from '../../types/index.ts';
import type { BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { countCodePoints, offsetOfPosition, skipCodePoints } from './code-points.ts';
import { integerParameter, ofString, stringParameter, typeOfString } from './parameters.ts';

function substring(text: string, start: number, length?: number): string {
  if (length !== undefined && length < 0) {
    throw illegalArgument(`Length parameter cannot be negative, found [${length}]`);
  }
  const from = offsetOfPosition(text, start);
  return text.slice(from, length === undefined ? undefined : skipCodePoints(text, length, from));
}

function right(text: string, length: number): string {
  // Elasticsearch subtracts the length from the string's, which overflows for the least integers.
  if (length < 0) return countCodePoints(text) - length >= -MIN_INTEGER ? text : '';
  return length === 0 ? '' : text.slice(offsetOfPosition(text, -length));
}

function end(name: string, which: string, run: (text: string, length: number) => string): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    description: `The ${which} code points of a string.`,
    parameters: [stringParameter('string'), integerParameter('length', [0, 1, 3])],
    returns: 'keyword',
    bind: () => ({ shape: 'row', run }),
  };
}

/** Lucene's whitespace: the separators of Unicode that allow a line break, and some control characters. */
const WHITESPACE: ReadonlySet<string> = new Set(
  '\t\n\v\f\r\x1c\x1d\x1e\x1f \u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u2028\u2029\u205f\u3000',
);

function trimStart(text: string): string {
  let start = 0;
  while (WHITESPACE.has(text[start])) start++;
  return text.slice(start);
}

function trimEnd(text: string): string {
  let length = text.length;
  while (WHITESPACE.has(text[length - 1])) length--;
  return text.slice(0, length);
}

function checkDelimiter(delimiter: string): string {
  if (delimiter.length === 1 && delimiter < '\x80') return delimiter;
  throw invalidArgument('delimiter must be single byte for now');
}

function bindSplit({ args, budget }: BoundCall): Kernel {
  const constant = args[1].constant();
  if (typeof constant === 'string') checkDelimiter(constant);
  const run = (text: string, delimiter: string): string[] => {
    checkDelimiter(delimiter);
    if (text.length < 128) return text.split(delimiter);
    let parts = 1;
    for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + 1)) parts++;
    budget.checkValue(text.length, parts);
    return text.split(delimiter);
  };
  return { shape: 'row', run };
}

export const cutting: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'substring',
    description: 'A part of a string. Positions count code points from 1, or from the end if negative.',
    parameters: [
      stringParameter('string'),
      integerParameter('start', [0, 1, 2, -2]),
      { ...integerParameter('length', [0, 1, 3]), optional: true },
    ],
    returns: 'keyword',
    bind: () => ({ shape: 'row', run: substring }),
  },
  end('left', 'first', (text, length) => text.slice(0, skipCodePoints(text, length))),
  end('right', 'last', right),
  ofString('trim', 'A string without the whitespace at its ends.', (text) => trimEnd(trimStart(text)), typeOfString),
  ofString('ltrim', 'A string without the whitespace at its start.', trimStart, typeOfString),
  ofString('rtrim', 'A string without the whitespace at its end.', trimEnd, typeOfString),
  {
    kind: 'scalar',
    name: 'split',
    description: 'The parts of a string between the occurrences of an ASCII character, as a multivalue.',
    parameters: [stringParameter('string'), stringParameter('delim', [',', ' ', 'a'])],
    returns: 'keyword',
    bind: bindSplit,
  },
];

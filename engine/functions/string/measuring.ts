import type { ScalarFunction } from '../definition.ts';
import { countCodePoints, offsetOfPosition } from './code-points.ts';
import { integerParameter, ofString, stringParameter } from './parameters.ts';

function locate(text: string, part: string, start = 0): number {
  const offset = text.indexOf(part, offsetOfPosition(text, start));
  return offset < 0 ? 0 : countCodePoints(text.slice(0, offset)) + 1;
}

function test(name: string, part: string, where: string, run: (text: string, part: string) => boolean): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    description: `Whether a string ${where} another.`,
    parameters: [stringParameter('string'), stringParameter(part)],
    returns: 'boolean',
    bind: () => ({ shape: 'row', run }),
  };
}

export const measuring: readonly ScalarFunction[] = [
  ofString('length', 'The number of code points in a string.', countCodePoints, 'integer'),
  {
    ...ofString(
      'byte_length',
      'The number of bytes in a string, as UTF-8.',
      (text) => Buffer.byteLength(text),
      'integer',
    ),
    since: '8.17',
  },
  {
    ...ofString(
      'bit_length',
      'The number of bits in a string, as UTF-8.',
      (text) => Buffer.byteLength(text) * 8,
      'integer',
    ),
    since: '8.17',
  },
  {
    kind: 'scalar',
    name: 'locate',
    description: 'The position, from 1, at which one string first occurs in another; 0 if it does not.',
    parameters: [
      stringParameter('string'),
      stringParameter('substring'),
      { ...integerParameter('start', [0, 2, -3]), optional: true },
    ],
    returns: 'integer',
    bind: () => ({ shape: 'row', run: locate }),
  },
  test('starts_with', 'prefix', 'starts with', (text, prefix) => text.startsWith(prefix)),
  test('ends_with', 'suffix', 'ends with', (text, suffix) => text.endsWith(suffix)),
  { ...test('contains', 'substring', 'contains', (text, part) => text.includes(part)), since: '9.2' },
];

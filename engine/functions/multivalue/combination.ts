import { STRINGS, type Scalar } from '../../types/index.ts';
import type { Parameter, ScalarFunction } from '../definition.ts';
import { commonType, SAME_TYPED_PAIR } from './same-type.ts';

const STRING = { types: STRINGS, expects: 'string' };
const DELIMITER: Parameter = { name: 'delim', ...STRING, examples: [',', '-', ''] };

/** Values without a partner are kept as they are. */
function zip(left: string[], right: string[], delimiter = ','): string[] {
  const longer = left.length > right.length ? left : right;
  return longer.map((value, i) => (i < left.length && i < right.length ? left[i] + delimiter + right[i] : value));
}

/** Several delimiters give null, without the usual warning. */
function concat(values: string[], delimiters: string[]): string | null {
  return delimiters.length === 1 ? values.join(delimiters[0]) : null;
}

export const combination: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'mv_append',
    description: 'The values of one multivalue followed by those of another.',
    ...SAME_TYPED_PAIR,
    returns: commonType,
    bind: () => ({ shape: 'row', modes: ['list'], run: (first: Scalar[], second: Scalar[]) => first.concat(second) }),
  },
  {
    kind: 'scalar',
    name: 'mv_concat',
    description: 'The strings of a multivalue joined by a delimiter.',
    parameters: [{ name: 'string', ...STRING }, DELIMITER],
    returns: 'keyword',
    valueOrder: 'read',
    bind: () => ({ shape: 'row', modes: ['list'], run: concat }),
  },
  {
    kind: 'scalar',
    name: 'mv_zip',
    description: 'The strings of two multivalues joined pair by pair, with a comma unless a delimiter is given.',
    parameters: [
      { name: 'string1', ...STRING },
      { name: 'string2', ...STRING },
      { ...DELIMITER, optional: true },
    ],
    returns: 'keyword',
    seesNulls: true,
    valueOrder: 'read',
    bind: () => ({ shape: 'row', modes: ['nullable list', 'nullable list', 'single'], run: zip }),
  },
];

import { STRINGS, type Scalar } from '../../types/index.ts';
import type { BoundCall, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { commonType, SAME_TYPED_PAIR } from './same-type.ts';

const STRING = { types: STRINGS, expects: 'string' };
const DELIMITER: Parameter = { name: 'delim', ...STRING, examples: [',', '-', ''] };

const lengthOf = (texts: readonly string[]): number => texts.reduce((sum, { length }) => sum + length, 0);

function bindAppend({ budget }: BoundCall): Kernel {
  const run = (first: Scalar[], second: Scalar[]): Scalar[] => {
    budget.checkValue(0, first.length + second.length);
    return first.concat(second);
  };
  return { shape: 'row', modes: ['list'], run };
}

/** Values without a partner are kept as they are. */
function bindZip({ budget }: BoundCall): Kernel {
  const run = (left: string[], right: string[], delimiter = ','): string[] => {
    const longer = left.length > right.length ? left : right;
    const pairs = Math.min(left.length, right.length);
    budget.checkValue(lengthOf(left) + lengthOf(right) + pairs * delimiter.length, longer.length);
    return longer.map((value, i) => (i < pairs ? left[i] + delimiter + right[i] : value));
  };
  return { shape: 'row', modes: ['nullable list', 'nullable list', 'single'], run };
}

/** Several delimiters give null, without the usual warning. */
function bindConcat({ budget }: BoundCall): Kernel {
  const run = (values: string[], delimiters: string[]): string | null => {
    if (delimiters.length !== 1) return null;
    budget.checkValue(lengthOf(values) + (values.length - 1) * delimiters[0].length);
    return values.join(delimiters[0]);
  };
  return { shape: 'row', modes: ['list'], run };
}

export const combination: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'mv_append',
    description: 'The values of one multivalue followed by those of another.',
    ...SAME_TYPED_PAIR,
    returns: commonType,
    bind: bindAppend,
  },
  {
    kind: 'scalar',
    name: 'mv_concat',
    description: 'The strings of a multivalue joined by a delimiter.',
    parameters: [{ name: 'string', ...STRING }, DELIMITER],
    returns: 'keyword',
    valueOrder: 'read',
    bind: bindConcat,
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
    bind: bindZip,
  },
];

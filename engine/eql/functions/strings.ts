// Positions and lengths count UTF-16 units, as Java's do.
import type { Kernel } from '../../functions/index.ts';
import { SORTABLES, typeModule, type Scalar } from '../../types/index.ts';
import { flag, position, text, withTildeForm, type Definition } from './define.ts';

const fold = (value: string, ignoresCase: boolean): string => (ignoresCase ? value.toLowerCase() : value);

function substringTest(
  name: string,
  description: string,
  test: (source: string, part: string) => boolean,
): Definition[] {
  return withTildeForm((ignoresCase) => ({
    name,
    description,
    parameters: [text('source'), text('substring')],
    returns: 'boolean',
    bind: () => ({
      shape: 'row',
      run: (source: string, part: string) => test(fold(source, ignoresCase), fold(part, ignoresCase)),
    }),
  }));
}

function between(source: string, left: string, right: string, isGreedy: boolean, ignoresCase: boolean): string {
  const [whole, opening, closing] = [source, left, right].map((part) => fold(part, ignoresCase));
  const start = whole.indexOf(opening) + opening.length;
  const end = isGreedy ? whole.lastIndexOf(closing) : whole.indexOf(closing, start);
  return start < opening.length || end < start || left === '' || right === '' ? '' : source.slice(start, end);
}

function indexOf(source: string, part: string, start: number): number | null {
  const index = start > source.length ? -1 : source.indexOf(part, start);
  return index < 0 ? null : index;
}

const concatenation: Pick<Definition, 'returns' | 'bind'> = {
  returns: 'keyword',
  bind: ({ args }): Kernel => ({
    shape: 'row',
    run: (...values: Scalar[]) => values.map((value, index) => typeModule(args[index].type).print(value)).join(''),
  }),
};
const ANY_VALUE = { name: 'value', types: SORTABLES, expects: 'exact' };

export const stringFunctions: readonly Definition[] = [
  ...substringTest('startsWith', 'Whether a string begins with another.', (source, part) => source.startsWith(part)),
  ...substringTest('endsWith', 'Whether a string ends with another.', (source, part) => source.endsWith(part)),
  ...substringTest(
    'stringContains',
    'Whether a string holds another that is not empty.',
    (source, part) => part !== '' && source.includes(part),
  ),
  ...withTildeForm((ignoresCase) => ({
    name: 'between',
    description: 'The text between two others, or the empty string.',
    parameters: [text('source'), text('left'), text('right'), flag('greedy'), flag('case_sensitive')],
    arityMessage: () => 'expects between three and five arguments',
    returns: 'keyword',
    bind: () => ({
      shape: 'row',
      run: (source: string, left: string, right: string, isGreedy = false, isCaseSensitive = !ignoresCase) =>
        between(source, left, right, isGreedy, !isCaseSensitive),
    }),
  })),
  ...withTildeForm((ignoresCase) => ({
    name: 'indexOf',
    description: 'Where a string first stands in another, from 0, or null.',
    parameters: [text('source'), text('substring'), { ...position('start'), optional: true }],
    returns: 'integer',
    bind: () => ({
      shape: 'row',
      run: (source: string, part: string, start: number | bigint = 0) =>
        indexOf(fold(source, ignoresCase), fold(part, ignoresCase), Number(start)),
    }),
  })),
  {
    name: 'length',
    description: 'The length of a string.',
    parameters: [text('string')],
    returns: 'integer',
    bind: () => ({ shape: 'row', run: (value: string) => value.length }),
  },
  {
    name: 'substring',
    description: 'A part of a string. A negative position counts from its end.',
    parameters: [text('source'), position('start'), { ...position('end'), optional: true }],
    returns: 'keyword',
    bind: () => ({
      shape: 'row',
      run: (source: string, start: number | bigint, end: number | bigint = source.length) =>
        source.slice(Number(start), Number(end)),
    }),
  },
  {
    name: 'concat',
    description: 'Joins values as strings.',
    parameters: [{ ...ANY_VALUE, variadic: true }],
    ...concatenation,
  },
  { name: 'string', description: 'A value as a string.', parameters: [ANY_VALUE], ...concatenation },
];

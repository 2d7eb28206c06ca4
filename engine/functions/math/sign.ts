import { exactInteger, exactLong } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { numeric, realFunction } from './real-function.ts';

export const signFunctions: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'abs',
    description: 'The absolute value.',
    parameters: [numeric('number')],
    returns: ({ args }) => args[0].type,
    // Elasticsearch fails with a server error on the least integer or long. Here they overflow as under negation.
    bind({ type }) {
      if (type === 'double') return { shape: 'row', run: Math.abs };
      if (type === 'integer') return { shape: 'row', run: (value: number) => exactInteger(Math.abs(value)) };
      return { shape: 'row', run: (value: bigint) => (value < 0n ? exactLong(-value) : value) };
    },
  },
  realFunction({ name: 'signum', description: 'The sign, as -1, 0 or 1.', precision: 'exact', compute: Math.sign }),
];

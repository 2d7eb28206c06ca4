import type { Json } from '../../common/index.ts';
import { COUNTERS, histogramOf, SIGNED_NUMBERS, type DataType } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { convertible, unchanged } from './conversion.ts';

function retyping(
  name: string,
  description: string,
  more: readonly DataType[],
  retype: (base: string) => string,
): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    since: '9.5',
    description,
    parameters: [convertible([...SIGNED_NUMBERS, ...COUNTERS, ...more])],
    returns: ({ args: [{ type }] }) => (type === 'null' ? type : (retype(type.replace('counter_', '')) as DataType)),
    bind: () => ({ shape: 'each', run: unchanged }),
  };
}

function toHistogram(to: 'tdigest' | 'exponential_histogram', since: '9.3' | '9.4'): ScalarFunction {
  return {
    kind: 'scalar',
    name: `to_${to}`,
    since,
    description: `Converts a histogram to a \`${to}\`.`,
    parameters: [convertible(['histogram', 'tdigest', 'exponential_histogram'])],
    convertsTo: to,
    returns: to,
    bind: ({ args }) => ({
      shape: 'each',
      run: args[0].type === to ? unchanged : (value: string) => histogramOf(to, JSON.parse(value) as Json),
    }),
  };
}

export const metricConversions: readonly ScalarFunction[] = [
  retyping('to_counter', 'The same number as a counter. Also written `::counter`.', [], (base) => `counter_${base}`),
  retyping(
    'to_gauge',
    'A counter as a plain number. Also written `::gauge`.',
    ['aggregate_metric_double'],
    (base) => base,
  ),
  toHistogram('tdigest', '9.3'),
  toHistogram('exponential_histogram', '9.4'),
];

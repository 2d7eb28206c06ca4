// What 9.x added and the engine lacks. Knowing the names keeps a query that uses one from looking like a mistake.
import type { FunctionDefinition } from '../definition.ts';

const OVER_TIME = 'absent avg count count_distinct first last max min percentile present stddev sum variance';

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    OVER_TIME.split(' ').map((name) => [`${name}_over_time`, 'An aggregate over the samples of each time series.']),
  ),
  delta: 'The change of a gauge within a time window.',
  deriv: 'The slope of a gauge within a time window.',
  idelta: 'The change between the last two samples of a gauge.',
  increase: 'The growth of a counter within a time window.',
  irate: 'The rate of a counter between its last two samples.',
  rate: 'The growth of a counter for each second.',
  tbucket: 'Groups by buckets of `@timestamp`.',
  trange: 'Whether `@timestamp` lies in a range.',
  tstep: 'Groups by steps of `@timestamp`.',
  without: 'Groups time series by all dimensions but some.',
};

export const unsupportedFamily: readonly FunctionDefinition[] = [
  ...Object.entries(DESCRIPTIONS).map(
    ([name, description]) => ({ kind: 'unsupported', since: '9.2', name, description }) as const,
  ),
  {
    kind: 'unsupported',
    name: 'embedding',
    since: '9.5',
    description: 'The embedding of an input, from an inference endpoint.',
  },
  {
    kind: 'unsupported',
    name: 'text_embedding',
    since: '9.3',
    description: 'The embedding of a text, from an inference endpoint.',
  },
  { kind: 'unsupported', name: 'chunk', since: '9.3', description: 'Splits a text into passages.' },
  {
    kind: 'unsupported',
    name: 'top_snippets',
    since: '9.3',
    description: 'The passages of a text that best match a query.',
  },
  { kind: 'unsupported', name: 'v_magnitude', since: '9.5', description: 'The length of a vector.' },
];

// What 9.x added and the engine lacks. Knowing the names keeps a query that uses one from looking like a mistake.
import type { FunctionDefinition } from '../definition.ts';

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  tstep: 'Groups by steps of `@timestamp`.',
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

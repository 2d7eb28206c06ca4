import type { Parameter } from '../definition.ts';

export const WINDOW: Parameter = {
  name: 'window',
  types: ['time_duration'],
  expects: 'time_duration',
  optional: true,
  constant: true,
};

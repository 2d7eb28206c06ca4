import type { TypeModule } from '../type-module.ts';

export const booleanModule: TypeModule<boolean> = {
  storage: 'boxed',
  parse: (text) => text.toLowerCase() === 'true',
  print: String,
  toCell: (value) => value,
  compare: (a, b) => Number(a) - Number(b),
};

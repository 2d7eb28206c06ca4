import type { FunctionDefinition } from '../definition.ts';
import { combination } from './combination.ts';
import { ordering } from './ordering.ts';
import { selection } from './selection.ts';
import { statistics } from './statistics.ts';

export const multivalueFamily: readonly FunctionDefinition[] = [
  ...selection,
  ...ordering,
  ...combination,
  ...statistics,
];

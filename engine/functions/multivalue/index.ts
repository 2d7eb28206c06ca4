import type { FunctionDefinition } from '../definition.ts';
import { bounds } from './bounds.ts';
import { combination } from './combination.ts';
import { ordering } from './ordering.ts';
import { selection } from './selection.ts';
import { sets } from './sets.ts';
import { statistics } from './statistics.ts';

export const multivalueFamily: readonly FunctionDefinition[] = [
  ...selection,
  ...ordering,
  ...combination,
  ...statistics,
  ...sets,
  ...bounds,
];

import type { FunctionDefinition } from '../definition.ts';
import { base64 } from './base64.ts';
import { building } from './building.ts';
import { cutting } from './cutting.ts';
import { hashing } from './hashing.ts';
import { measuring } from './measuring.ts';

export { stringParameter } from './parameters.ts';

export const stringFamily: readonly FunctionDefinition[] = [
  ...measuring,
  ...cutting,
  ...building,
  ...base64,
  ...hashing,
];

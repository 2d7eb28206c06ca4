import type { FunctionDefinition } from '../definition.ts';
import { base64 } from './base64.ts';
import { building } from './building.ts';
import { cutting } from './cutting.ts';
import { hashing } from './hashing.ts';
import { fieldExtract, jsonExtract } from './json-extract.ts';
import { measuring } from './measuring.ts';
import { url } from './url.ts';

export { stringParameter } from './parameters.ts';

export const stringFamily: readonly FunctionDefinition[] = [
  ...measuring,
  ...cutting,
  ...building,
  ...base64,
  ...hashing,
  ...url,
  jsonExtract,
  fieldExtract,
];

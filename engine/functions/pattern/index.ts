import type { FunctionDefinition } from '../definition.ts';

export const patternFamily: readonly FunctionDefinition[] = [];

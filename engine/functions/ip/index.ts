import type { FunctionDefinition } from '../definition.ts';

export const ipFamily: readonly FunctionDefinition[] = [];

import type { FunctionDefinition } from '../definition.ts';

export const searchFamily: readonly FunctionDefinition[] = [];

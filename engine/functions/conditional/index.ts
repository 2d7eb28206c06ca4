import type { FunctionDefinition } from '../definition.ts';

export const conditionalFamily: readonly FunctionDefinition[] = [];

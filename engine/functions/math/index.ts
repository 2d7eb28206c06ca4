import type { FunctionDefinition } from '../definition.ts';

export const mathFamily: readonly FunctionDefinition[] = [];

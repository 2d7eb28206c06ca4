import type { FunctionDefinition } from '../definition.ts';

export const dateFamily: readonly FunctionDefinition[] = [];

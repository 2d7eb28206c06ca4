import type { FunctionDefinition } from '../definition.ts';

export const operatorsFamily: readonly FunctionDefinition[] = [];

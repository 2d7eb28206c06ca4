import type { FunctionDefinition } from '../definition.ts';

export const aggregateFamily: readonly FunctionDefinition[] = [];

import type { FunctionDefinition } from '../definition.ts';

export const conversionFamily: readonly FunctionDefinition[] = [];

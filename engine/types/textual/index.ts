import type { DataType } from '../data-type.ts';
import type { TypeModule } from '../type-module.ts';

export const textualModules: Partial<Record<DataType, TypeModule>> = {};

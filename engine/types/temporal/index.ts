import type { DataType } from '../data-type.ts';
import type { TypeModule } from '../type-module.ts';

export const temporalModules: Partial<Record<DataType, TypeModule>> = {};

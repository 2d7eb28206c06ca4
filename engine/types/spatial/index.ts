import type { DataType } from '../data-type.ts';
import type { TypeModule } from '../type-module.ts';

export const spatialModules: Partial<Record<DataType, TypeModule>> = {};

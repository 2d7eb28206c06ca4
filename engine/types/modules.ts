import { unsupported } from '../common/index.ts';
import { aggregateMetricModule } from './aggregate-metric.ts';
import type { DataType } from './data-type.ts';
import { denseVectorModule } from './dense-vector.ts';
import { flattenedModule } from './flattened.ts';
import { histogramModules } from './histograms.ts';
import { rangeModules } from './ranges.ts';
import { numericModules } from './numeric/index.ts';
import { gridModules, spatialModules } from './spatial/index.ts';
import { temporalModules } from './temporal/index.ts';
import { textualModules } from './textual/index.ts';
import type { TypeModule } from './type-module.ts';

const neverCalled = (): never => {
  throw new Error('A type without values was asked about a value');
};
const valueless: TypeModule = {
  storage: 'boxed',
  parse: neverCalled,
  print: neverCalled,
  toCell: neverCalled,
  compare: neverCalled,
};

const MODULES: Partial<Record<DataType, TypeModule>> = {
  null: valueless,
  unsupported: valueless,
  ...numericModules,
  ...textualModules,
  ...temporalModules,
  ...spatialModules,
  ...gridModules,
  ...rangeModules,
  ...histogramModules,
  flattened: flattenedModule,
  aggregate_metric_double: aggregateMetricModule,
  dense_vector: denseVectorModule,
};

export function typeModule(type: DataType): TypeModule {
  const module = MODULES[type];
  if (!module) throw unsupported(`type [${type}]`);
  return module;
}

import { NEWEST_RELEASE, isSince, type Dialect } from '../dialect/index.ts';
import type { DataType } from '../types/index.ts';
import type { FunctionDefinition, ScalarFunction } from './definition.ts';
import { aggregateFamily } from './aggregate/index.ts';
import { conditionalFamily } from './conditional/index.ts';
import { conversionFamily } from './conversion/index.ts';
import { dateFamily } from './date/index.ts';
import { withEarlierResult } from './earlier-releases.ts';
import { ipFamily } from './ip/index.ts';
import { mathFamily } from './math/index.ts';
import { multivalueFamily } from './multivalue/index.ts';
import { operatorsFamily } from './operators/index.ts';
import { patternFamily } from './pattern/index.ts';
import { rangeFamily } from './range/index.ts';
import { searchFamily } from './search/index.ts';
import { spatialFamily } from './spatial/index.ts';
import { stringFamily } from './string/index.ts';
import { timeSeriesFamily } from './time-series/index.ts';
import { unsupportedFamily } from './unsupported/index.ts';
import { vectorFamily } from './vector/index.ts';

const DEFINED: Readonly<Record<string, readonly FunctionDefinition[]>> = {
  operators: operatorsFamily,
  math: mathFamily,
  string: stringFamily,
  pattern: patternFamily,
  conversion: conversionFamily,
  conditional: conditionalFamily,
  ip: ipFamily,
  multivalue: multivalueFamily,
  date: dateFamily,
  range: rangeFamily,
  aggregate: aggregateFamily,
  spatial: spatialFamily,
  search: searchFamily,
  vector: vectorFamily,
  'time series': timeSeriesFamily,
  other: unsupportedFamily,
};

/** Every function and operator, by family. */
export const FAMILIES: typeof DEFINED = Object.fromEntries(
  Object.entries(DEFINED).map(([family, definitions]) => [family, definitions.map(withEarlierResult)]),
);

export const FUNCTIONS: readonly FunctionDefinition[] = Object.values(FAMILIES).flat();

/** A function that changed has several definitions, the oldest first. */
const BY_NAME = new Map<string, FunctionDefinition[]>();
for (const definition of FUNCTIONS) {
  for (const name of [definition.name, ...(definition.aliases ?? [])]) {
    BY_NAME.set(name, [...(BY_NAME.get(name) ?? []), definition]);
  }
}

/** Finds a function by its name or alias in any letter case, or an operator by its `ast.Operator`. Without a dialect, in any release. */
export function findFunction(name: string, dialect: Dialect = NEWEST_RELEASE): FunctionDefinition | undefined {
  return BY_NAME.get(name.toLowerCase())?.findLast(({ since }) => isSince(dialect, since));
}

/** The function behind `::type`. */
export function findConversion(type: DataType): ScalarFunction | undefined {
  return FUNCTIONS.find(
    (definition): definition is ScalarFunction => 'convertsTo' in definition && definition.convertsTo === type,
  );
}

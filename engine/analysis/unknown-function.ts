import { didYouMean, similarNames } from '../common/index.ts';
import { isSince, type Dialect } from '../dialect/index.ts';
import { FAMILIES } from '../functions/index.ts';
import { compareNatively } from '../types/index.ts';

/** Equally near functions are suggested family by family, in this order, and within a family by name. */
const FAMILY_ORDER = [
  'grouping',
  'aggregate',
  'math',
  'string',
  'date',
  'spatial',
  'conditional',
  'ip',
  'conversion',
  'multivalue',
];

/** Where Elasticsearch files a function otherwise than the engine. */
const FILED_UNDER = new Map(
  Object.entries({
    grouping: ['bucket', 'categorize'],
    spatial: ['st_centroid_agg', 'st_extent_agg'],
    math: ['greatest', 'least'],
    string: ['replace'],
    conversion: ['to_degrees', 'to_radians', 'to_base64', 'from_base64'],
    multivalue: ['split'],
  }).flatMap(([family, names]) => names.map((name) => [name, family])),
);

function rank(family: string, name: string): number {
  const index = FAMILY_ORDER.indexOf(FILED_UNDER.get(name) ?? family);
  return index < 0 ? FAMILY_ORDER.length : index;
}

export function unknownFunction(written: string, dialect: Dialect): string {
  const candidates = Object.entries(FAMILIES)
    .flatMap(([family, definitions]) =>
      definitions.map((definition) => ({ ...definition, rank: rank(family, definition.name) })),
    )
    .filter(({ kind, name, since }) => kind !== 'operator' && /^\w+$/.test(name) && isSince(dialect, since))
    .sort((a, b) => a.rank - b.rank || compareNatively(a.name, b.name))
    .flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  return `Unknown function [${written}]${didYouMean(similarNames(written.toLowerCase(), [...new Set(candidates)]))}`;
}

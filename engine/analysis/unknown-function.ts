import { didYouMean, similarNames, dialectHas, type Dialect } from '../common/index.ts';
import { FAMILIES } from '../functions/index.ts';
import { compareNatively } from '../types/index.ts';

/** Equally near functions are suggested family by family, in this order. */
const FAMILY_ORDER = ['aggregate', 'math', 'string', 'pattern', 'date', 'spatial', 'conditional', 'ip', 'conversion'];

function rank(family: string): number {
  const index = FAMILY_ORDER.indexOf(family);
  return index < 0 ? FAMILY_ORDER.length : index;
}

export function unknownFunction(name: string, dialect: Dialect): string {
  const candidates = Object.keys(FAMILIES)
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((family) => FAMILIES[family].toSorted((a, b) => compareNatively(a.name, b.name)))
    .filter(({ kind, name, since }) => kind !== 'operator' && /^\w+$/.test(name) && dialectHas(dialect, since))
    .flatMap((definition) => [definition.name, ...(definition.aliases ?? [])]);
  return `Unknown function [${name}]${didYouMean(similarNames(name.toLowerCase(), candidates))}`;
}

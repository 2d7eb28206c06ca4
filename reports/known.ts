import { describeDivergence, type SideName, type WrongSide } from '../compare/index.ts';
import type { Result, Side, Sides } from './result.ts';
import { printable, sideLabel } from './text.ts';

export function isEngine({ name }: Side): boolean {
  return /^engine(:[\d.]+)?$/.test(name);
}

/** Whose answers a known divergence makes wrong. Journals and reports from before `wrongSide` leave it to be inferred. */
export function wrongSidesOf({ wrongSide }: { readonly wrongSide?: WrongSide }, { primary }: Sides): SideName[] {
  const side = wrongSide ?? (primary.name === 'expected' || isEngine(primary) ? 'shadow' : 'primary');
  return side === 'both' ? ['primary', 'shadow'] : [side];
}

export function sentenceOfBug(id: string): string {
  return describeDivergence(id)?.summary.replaceAll('`', '') ?? `Known divergence ${id}`;
}

/** What a known divergence means to the owner of the query, in printable lines. The first is the bug's sentence. */
export function knownLines(result: Result, sides: Sides): string[] {
  const { divergence } = result;
  if (divergence === undefined) return [];
  const { id = divergence, releases, report, workaround } = describeDivergence(divergence) ?? {};
  const whose = wrongSidesOf(result, sides)
    .map((side) => sideLabel(sides[side]))
    .join(' and ');
  return [
    sentenceOfBug(divergence),
    `Wrong: ${whose}. Known bug ${id}${releases ? `, in ${releases}` : ''}${report ? `: ${report}` : '.'}`,
    ...(workaround ? [`To avoid it: ${workaround}`] : []),
  ].map(printable);
}

import { didYouMean, fitsParts } from '../../common/index.ts';
import type { ast } from '../../syntax/index.ts';
import { lastOfEachName, type Analysis } from '../analysis.ts';
import type { Column } from '../../plan/index.ts';

type Selector = ast.Name | ast.Pattern;

function isStar(selector: Selector): boolean {
  return selector.kind === 'pattern' && selector.parts.length === 2 && selector.parts.join('') === '';
}

/** Of a selector that is written twice, the last counts. */
function withoutRepeats(selectors: readonly Selector[]): Selector[] {
  return lastOfEachName(selectors.map((selector) => ({ name: selector.source.text, selector }))).map(
    ({ selector }) => selector,
  );
}

function select(analysis: Analysis, selector: Selector): readonly Column[] {
  if (selector.kind === 'name') {
    const column = analysis.find(selector);
    return column ? [column] : [];
  }
  const columns = analysis.scope.columns.filter(({ name }) => fitsParts(name, selector.parts));
  const pattern = selector.parts.join('*');
  if (columns.length === 0 && !isStar(selector) && !analysis.scope.mayHave?.(pattern)) {
    const hint = didYouMean(analysis.similarColumns(pattern), 'mean to match');
    analysis.fail(selector.source, `No matches found for pattern [${pattern}]${hint}`);
  }
  return columns;
}

/** A column stands where its strongest mention is: a name, else a pattern, else `*`; of equal ones, the last. */
export function analyzeKeep(analysis: Analysis, selectors: readonly Selector[]): void {
  const strengths = new Map<Column, number>();
  for (const selector of withoutRepeats(selectors)) {
    const strength = selector.kind === 'name' ? 2 : isStar(selector) ? 0 : 1;
    for (const column of select(analysis, selector)) {
      if (strength < (strengths.get(column) ?? 0)) continue;
      strengths.delete(column);
      strengths.set(column, strength);
    }
  }
  analysis.scope.columns = [...strengths.keys()];
  if (selectors.every(({ kind }) => kind === 'name')) analysis.scope.mayHave = undefined;
}

export function analyzeDrop(analysis: Analysis, selectors: readonly Selector[]): void {
  const dropped = new Set(withoutRepeats(selectors).flatMap((selector) => select(analysis, selector)));
  analysis.scope.columns = analysis.scope.columns.filter((column) => !dropped.has(column));
}

/** Renamings apply one after the other. A column keeps its place, and ousts any other of its new name. */
export function analyzeRename(analysis: Analysis, renamings: readonly ast.Renaming[]): void {
  const renamedTo = new Map<string, string>();
  for (const { from, to, source } of renamings) {
    if (from.name === to) continue;
    const earlier = renamedTo.get(from.name);
    if (earlier !== undefined && !analysis.column(from.name)) {
      analysis.fail(
        source,
        `Column [${from.name}] renamed to [${earlier}] and is no longer available [${source.text}]`,
      );
      continue;
    }
    analysis.scope.columns = analysis.scope.columns.filter(({ name }) => name !== to);
    const renamed = analysis.findUsable(from);
    if (!renamed) continue;
    renamedTo.set(from.name, to);
    analysis.scope.columns = analysis.scope.columns.map((column) =>
      column === renamed ? { ...column, name: to, origin: column.origin ?? from } : column,
    );
  }
}

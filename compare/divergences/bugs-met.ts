import { childrenOf, descendantsOf, type ast, type DataType, type Source } from '../../engine/index.ts';
import { describeDivergence, type KnownBug } from './describe.ts';
import { affects } from './explain.ts';
import { DIVERGENCES } from './known/index.ts';
import { nameOf, suspectOf } from './sites.ts';

/** The type of the field of an index that a name stands for, if it is known. */
type TypeOfField = (node: ast.Expression) => DataType | undefined;

const isNull = (node: ast.Expression): boolean => node.kind === 'literal' && node.value === null;
const isFraction = (node: ast.Expression | undefined): boolean =>
  node?.kind === 'literal' && typeof node.value === 'number' && !Number.isInteger(node.value);
const has = (node: ast.Expression, ...names: string[]): boolean =>
  descendantsOf(node).some((it) => names.includes(nameOf(it) ?? ''));

/**
 * The bugs that ordinary data shows, each with the test for whether an edit of it changes the answer. The others need a
 * rare value, or a plan that the text does not give away.
 */
const PLAIN_FROM_TEXT: Readonly<Record<string, (node: ast.Expression, typeOf: TypeOfField) => boolean>> = {
  'angle-of-field': (node, typeOf) => typeOf(childrenOf(node)[0]) === 'double',
  'hyphen-in-index-name': () => true,
  'in-with-null': (node) => descendantsOf(node).some(isNull),
  'null-in-aggregate-filter': () => true,
  'null-spreads-to-conjunct': (node) => has(node, 'or', 'coalesce', 'case'),
  'reversed-bucket-bounds': () => true,
  'whole-percentile': (node) => isFraction(childrenOf(node).at(1)),
};

/** Without one of these words a query meets none of them, and is spared a second analysis. */
const CLUES = /null|percentile|bucket|to_degrees|to_radians|s_with/i;

/** The known bugs that a query meets on a release, as far as its text shows. */
export function bugsMetBy(
  commands: readonly ast.Command[],
  version: string,
  typeOf: TypeOfField,
): { bug: KnownBug; source: Source }[] {
  const candidates = DIVERGENCES.filter((it) => it.id in PLAIN_FROM_TEXT && affects(it, version));
  if (candidates.length === 0 || !commands.some(({ source }) => CLUES.test(source.text))) return [];
  const suspect = suspectOf(commands, undefined);
  return candidates.flatMap((divergence) => {
    const bug = describeDivergence(divergence.id);
    const edits = 'edits' in divergence ? divergence.edits(suspect) : [];
    return edits.flatMap((edit) =>
      bug && 'node' in edit && PLAIN_FROM_TEXT[divergence.id](edit.node, typeOf)
        ? { bug, source: edit.node.source }
        : [],
    );
  });
}

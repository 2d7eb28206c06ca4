import { childrenOf, descendantsOf, expressionsOf, type ast, type DataType, type Source } from '../../engine/index.ts';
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

/** A query without one of these meets none of them, and is spared the folding of its constants. */
function hasClue(command: ast.Command): boolean {
  const isClue = (node: ast.Expression): boolean =>
    (nameOf(node) === 'in' && childrenOf(node).some(isNull)) ||
    /^(percentile|bucket|to_degrees|to_radians)$/.test(nameOf(node) ?? '') ||
    (/s_with$/.test(nameOf(node) ?? '') && childrenOf(node)[0]?.source.text === '_index') ||
    (nameOf(node) === 'and' && childrenOf(node).some((it) => nameOf(it) === 'is null'));
  const filters = command.kind === 'stats' ? command.aggregates.flatMap(({ where }) => where ?? []) : [];
  return (
    (command.kind === 'where' && nameOf(command.condition) === 'is null') ||
    filters.flatMap(descendantsOf).some(isNull) ||
    expressionsOf(command).flatMap(descendantsOf).some(isClue)
  );
}

/** The known bugs that a query meets on a release, as far as its text shows. */
export function bugsMetBy(
  commands: readonly ast.Command[],
  version: string,
  typeOf: TypeOfField,
): { bug: KnownBug; source: Source }[] {
  const candidates = DIVERGENCES.filter((it) => it.id in PLAIN_FROM_TEXT && affects(it, version));
  if (candidates.length === 0 || !commands.some(hasClue)) return [];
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

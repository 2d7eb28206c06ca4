import {
  childrenOf,
  descendantsOf,
  isJsonArray,
  withChildren,
  type ast,
  type Constants,
} from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template, type Edit } from '../edits.ts';
import { mentions, nameOf, operandsOf, sitesNamed, type Site, type Suspect } from '../sites.ts';

const LOGIC = ['and', 'or', 'not'];

export const multivaluedLogic: Misreading = {
  id: 'multivalued-logic',
  summary:
    '`true AND x`, `x OR x`, `NOT NOT x` and their like are simplified as if `x` had one value. For a multivalue they give `x` or the constant, where a column in place of the constant gives null.',
  versions: ['8.16', '8.19'],
  workaround: 'Reduce the multivalue first, with `MV_MAX` or `MV_MIN`.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 1 | EVAL x = true AND checks, y = NOT NOT checks | KEEP x, y',
      control: 'FROM known-crates | WHERE id == 1 | EVAL n = NOT checks, x = sealed AND checks, y = NOT n | KEEP x, y',
      right: [[null, null]],
    },
    {
      query: 'FROM known-crates | WHERE id == 1 | EVAL no = NOT sealed, x = no OR no OR checks AND no | KEEP x',
      control: 'FROM known-crates | WHERE id == 1 | EVAL no = NOT sealed, a = checks AND no, x = no OR a | KEEP x',
      right: [[null]],
    },
    { query: 'FROM known-crates | EVAL x = MV_APPEND(sealed, false) == true | KEEP x', right: [[null], [null]] },
  ],
  edits: (suspect) => [
    ...sitesNamed(suspect.sites, ...LOGIC).flatMap((it) => simplify(it, suspect.constants)),
    ...regroup(suspect),
    ...sitesNamed(suspect.sites, '==', '!=').flatMap((it) => dropComparison(it, suspect.constants)),
  ],
};

/**
 * A chain of three, or one with a constant or a repeated operand, is taken apart and put together again. A multivalue
 * in it then counts as a null, makes the whole null, or is all that is left.
 */
function regroup({ commands, sites, constants, meanings }: Suspect): Edit[] {
  const logic = sitesNamed(sites, ...LOGIC);
  const texts = sites.flatMap(({ args }) => args.map(({ source }) => source.text));
  const isRepeated = (it: ast.Expression): boolean =>
    descendantsOf(it).some(
      ({ kind, source }) => kind === 'name' && texts.indexOf(source.text) !== texts.lastIndexOf(source.text),
    );
  const filters = commands.filter(({ kind }) => kind === 'where');
  return logic
    .filter(({ node }) => !logic.some(({ args }) => args.includes(node)))
    .flatMap(({ node, command }) => {
      const operands = operandsOf(node, ...LOGIC);
      const isChain = operands.length > 2 || (command.kind === 'where' && filters.length > 1);
      if (
        !isChain &&
        !operands.some((it) => constants.mayBe(it) || isRepeated(it) || meanings.get(it)?.kind === 'name')
      )
        return [];
      const lists = operands.filter((it) =>
        constants.of(it) ? isJsonArray(constants.of(it)?.value) : it.kind !== 'operation',
      );
      const asNull = (part: ast.Expression): ast.Expression => {
        if (lists.includes(part)) return template('CASE(MV_COUNT(x) == 1, x)', part.source, { x: part });
        return operands.includes(part) ? part : withChildren(part, childrenOf(part).map(asNull));
      };
      const where = (x: ast.Expression, value: string, rest = node): ast.Expression =>
        template(`CASE(MV_COUNT(x) > 1, ${value}, rest)`, node.source, { x, rest });
      const readings = [
        asNull(node),
        lists.reduce((rest, x) => where(x, 'null', rest), node),
        ...lists.map((x) => where(x, 'x')),
      ];
      return lists.length === 0 ? [] : readings.map((becomes) => ({ node, becomes, isSilent: true }));
    });
}

function simplify({ node, name, args: [first, second] }: Site, constants: Constants): Edit[] {
  const forMultivalue = (text: string, x: ast.Expression, c = x): Edit[] => [
    { node, becomes: template(`CASE(MV_COUNT(x) > 1, ${text}, node)`, node.source, { node, x, c }), isSilent: true },
  ];
  if (name === 'not') return nameOf(first) === 'not' ? forMultivalue('x', childrenOf(first)[0]) : [];
  const repeated = mentions(second, first) ? first : mentions(first, second) && second;
  const text = name === 'and' ? 'CASE(c, x, NOT c, false)' : 'CASE(c, true, NOT c, x)';
  return [
    ...(repeated ? forMultivalue('x', repeated) : []),
    ...(repeated && isAbsorbing(name, repeated, repeated === first ? second : first)
      ? [{ node, becomes: repeated }]
      : []),
    ...(constants.mayBe(first) ? forMultivalue(text, second, first) : []),
    ...(constants.mayBe(second) ? forMultivalue(text, first, second) : []),
  ];
}

/** `f(x) == true` is `f(x)`. */
function dropComparison({ node, name, args }: Site, constants: Constants): Edit[] {
  const at = args.findIndex((it) => constants.of(it)?.value === (name === '=='));
  if (at < 0) return [];
  const becomes = template('CASE(MV_COUNT(x) > 1, x, node)', node.source, { node, x: args[1 - at] });
  return [{ node, becomes, isSilent: true }];
}

/** `(a OR x) AND x` is `x`, unless `a` is a multivalue. */
function isAbsorbing(name: string, x: ast.Expression, other: ast.Expression): boolean {
  const isOpposite = nameOf(other) === (name === 'and' ? 'or' : 'and');
  return isOpposite && childrenOf(other).some(({ source }) => source.text === x.source.text);
}

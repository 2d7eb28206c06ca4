import { childrenOf, descendantsOf, type ast } from '../../../engine/index.ts';
import type { Constants } from '../constants.ts';
import type { Misreading } from '../divergence.ts';
import { template, type Edit } from '../edits.ts';
import { nameOf, sitesNamed, type Site } from '../sites.ts';

export const multivaluedLogic: Misreading = {
  id: 'multivalued-logic',
  summary:
    '`true AND x`, `x OR x`, `NOT NOT x` and their like are simplified as if `x` had one value. For a multivalue they give `x` or the constant, where a column in place of the constant gives null.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 1 | EVAL x = true AND checks, y = NOT NOT checks | KEEP x, y',
      control: 'FROM known-crates | WHERE id == 1 | EVAL n = NOT checks, x = sealed AND checks, y = NOT n | KEEP x, y',
      right: [[null, null]],
    },
  ],
  edits: ({ sites, constants }) => sitesNamed(sites, 'and', 'or', 'not').flatMap((it) => simplify(it, constants)),
};

function simplify({ node, name, args: [first, second] }: Site, constants: Constants): Edit[] {
  const forMultivalue = (text: string, x: ast.Expression, c = x): Edit[] => [
    { node, becomes: template(`CASE(MV_COUNT(x) > 1, ${text}, node)`, node.source, { node, x, c }), isSilent: true },
  ];
  if (name === 'not') return nameOf(first) === 'not' ? forMultivalue('x', childrenOf(first)[0]) : [];
  const isPartOf = (x: ast.Expression, other: ast.Expression): boolean =>
    descendantsOf(other).some(({ source }) => source.text === x.source.text);
  const repeated = isPartOf(first, second) ? first : isPartOf(second, first) && second;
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

/** `(a OR x) AND x` is `x`, unless `a` is a multivalue. */
function isAbsorbing(name: string, x: ast.Expression, other: ast.Expression): boolean {
  const isOpposite = nameOf(other) === (name === 'and' ? 'or' : 'and');
  return isOpposite && childrenOf(other).some(({ source }) => source.text === x.source.text);
}

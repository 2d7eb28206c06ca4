import { childrenOf, type ast } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template, type Edit } from '../edits.ts';
import { isConstant, nameOf, sitesNamed, type Site } from '../sites.ts';

const MIRRORED: Readonly<Record<string, string>> = {
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  '==': '==',
  '!=': '!=',
};

export const movedConstant: Misreading = {
  id: 'moved-constant',
  summary:
    '`x + c < k` is evaluated as `x < k - c`, and likewise with `-` and `*`. An overflow appears where the query has none, or goes unnoticed where it has one.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/108519',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE kg - 1 < 2147483647 | KEEP id',
      control: 'FROM known-crates | EVAL less = kg - 1 | WHERE less < 2147483647 | KEEP id',
      right: [[1], [2]],
    },
    {
      query: 'FROM known-extremes | EVAL x = 6 < i * 2 | KEEP x',
      control: 'FROM known-extremes | EVAL twice = i * 2 | EVAL x = 6 < twice | KEEP x',
      right: [[null], [true]],
    },
  ],
  edits: ({ sites }) => sitesNamed(sites, ...Object.keys(MIRRORED)).flatMap(moveConstant),
};

function moveConstant({ node, name, args }: Site): Edit[] {
  const [left, k, comparison] = isConstant(args[0]) ? [args[1], args[0], MIRRORED[name]] : [args[0], args[1], name];
  const operator = nameOf(left) ?? '';
  if (!['+', '-', '*'].includes(operator) || !isConstant(k)) return [];
  const [first, second] = childrenOf(left);
  if (isConstant(first) === isConstant(second)) return [];
  const [x, c] = isConstant(first) ? [second, first] : [first, second];

  const [moved, isMirrored] = inverseOf(operator, c, c === first);
  const bound = template(moved, k.source, { k, c });
  return [
    { node, becomes: template(`x ${isMirrored ? MIRRORED[comparison] : comparison} bound`, node.source, { x, bound }) },
  ];
}

function inverseOf(operator: string, c: ast.Expression, comesFirst: boolean): [bound: string, isMirrored: boolean] {
  if (operator === '*') return ['k / c', c.source.text.startsWith('-')];
  if (operator === '+') return ['k - c', false];
  return comesFirst ? ['c - k', true] : ['k + c', false];
}

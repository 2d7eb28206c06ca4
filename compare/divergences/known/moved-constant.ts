import { childrenOf, DATES, type ast, type Constants } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { nameOf, sitesNamed } from '../sites.ts';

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
    '`x + c < k` is evaluated as `x < k - c`, and likewise with `-`, `*` and a sign. An overflow appears where the query has none, or goes unnoticed where it has one.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/108519',
  workaround: 'Compute the arithmetic in an `EVAL`, and compare that column.',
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
  edits: ({ sites, constants, typeOf }) =>
    sitesNamed(sites, ...Object.keys(MIRRORED)).flatMap(({ node, name, args: [left, right] }) => {
      const isConstant = (it: ast.Expression): boolean => constants.of(it) !== undefined;
      const written = isConstant(left) ? { x: right, name: MIRRORED[name], k: left } : { x: left, name, k: right };
      const isOfDates = DATES.some((type) => type === typeOf(written.x));
      return (isConstant(written.k) && !isOfDates ? moves(written, constants) : []).map(({ x, name, k }) => ({
        node,
        becomes: template(`x ${name} k`, node.source, { x, k }),
        isSilent: true,
      }));
    }),
};

/** `x < k`, where `k` is a constant. */
interface Comparison {
  readonly x: ast.Expression;
  readonly name: string;
  readonly k: ast.Expression;
}

/** The comparison after each further constant has been moved to its right. */
function moves({ x, name, k }: Comparison, constants: Constants): Comparison[] {
  const operator = nameOf(x) ?? '';
  const operands = childrenOf(x);
  const variables = operands.filter((it) => !constants.of(it));
  if (!['+', '-', '*', 'negate'].includes(operator) || variables.length !== 1) return [];
  const c = operands.find((it) => it !== variables[0]) ?? k;
  const [bound, isMirrored] = inverseOf(operator, c === operands[0], Number(constants.of(c)?.value) < 0);
  const moved = { x: variables[0], name: isMirrored ? MIRRORED[name] : name, k: template(bound, k.source, { k, c }) };
  return [moved, ...moves(moved, constants)];
}

function inverseOf(operator: string, comesFirst: boolean, isNegative: boolean): [bound: string, isMirrored: boolean] {
  if (operator === 'negate') return ['-k', true];
  if (operator === '*') return ['k / c', isNegative];
  if (operator === '+') return ['k - c', false];
  return comesFirst ? ['c - k', true] : ['k + c', false];
}

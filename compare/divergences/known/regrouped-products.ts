import type { ast } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { operandsOf, sitesNamed } from '../sites.ts';

function factorsOf(product: ast.Expression): string {
  return operandsOf(product, '*')
    .map(({ source }) => source.text)
    .sort()
    .join('*');
}

export const regroupedProduct: Misreading = {
  id: 'regrouped-product',
  summary:
    '`STATS` takes two products of the same factors for one, also the product within a `WEIGHTED_AVG`, although their order decides whether they overflow.',
  versions: ['8.16', '8.19'],
  workaround: 'Compute the products in an `EVAL`, or cast their factors to `double`.',
  reproductions: [
    {
      query: 'FROM known-extremes | EVAL w = d / d | STATS a = MAX(w * i * i) > 0, b = MAX(i * i * w) | KEEP a, b',
      control:
        'FROM known-extremes | EVAL w = d / d, p = i * i * w | STATS a = MAX(w * i * i) > 0, b = MAX(p) | KEEP a, b',
      right: [[true, 196]],
    },
  ],
  edits: ({ sites }) => {
    const inStats = sites.filter(({ command }) => command.kind === 'stats');
    const written = sitesNamed(inStats, '*').map(({ node }) => node);
    const weighted = sitesNamed(inStats, 'weighted_avg').flatMap(({ node, args: [x, w] }) =>
      w ? template('x * w', node.source, { x, w }) : [],
    );
    return written.flatMap((node) =>
      [...written, ...weighted]
        .filter((other) => other !== node && factorsOf(other) === factorsOf(node))
        .map((other) => ({ node, becomes: structuredClone(other), isSilent: true })),
    );
  },
};

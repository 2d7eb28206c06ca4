import { withChildren, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { fieldFilters, isZero } from '../sites.ts';

export const itemOutOfRange: Crash = {
  id: 'item-out-of-range',
  summary: 'A filter with `IN` on a field of whole numbers fails if one item is beyond the range of the field.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | WHERE kg IN (12, 3000000000) | KEEP id',
      control: 'FROM known-crates | LIMIT 10 | WHERE kg IN (12, 3000000000) | KEEP id',
      right: [[1]],
    },
  ],
  explains: ({ reason }, { sites }, right) =>
    /^failed to create query: Value \[\S+\] is out of range for /.test(reason) &&
    right.ok &&
    fieldFilters(sites).some(({ name }) => name === 'in'),
};

export const signedZeroInFilter: Misreading = {
  id: 'signed-zero-in-filter',
  summary: 'A filter that is pushed down to a field takes `-0.0` to be less than `0.0`.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | WHERE tilt >= 0 | KEEP id',
      control: 'FROM known-crates | LIMIT 10 | WHERE tilt >= 0 | KEEP id',
      right: [[1], [2]],
    },
  ],
  edits: ({ sites }) =>
    fieldFilters(sites)
      .filter(({ args }) => args.some(isZero))
      .map(({ node, args }) => {
        const justBelowZero = (x: ast.Expression): ast.Expression =>
          template('CASE(MV_CONCAT(x::keyword, ",") == "-0.0", -4.9e-324, x::double)', node.source, { x });
        return { node, becomes: withChildren(node, args.map(justBelowZero)) };
      }),
};

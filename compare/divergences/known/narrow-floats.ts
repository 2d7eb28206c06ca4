import { toHalfFloat, withChildren, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import type { Edit } from '../edits.ts';
import { filtersOn, type Site, type Suspect } from '../sites.ts';

const EQUALITIES = ['==', '!=', 'in'];

export const narrowedConstant: Misreading = {
  id: 'narrowed-constant',
  summary:
    'A filter that is pushed down to a `float` or `half_float` field rounds its constant to that precision. Anywhere else the same comparison is made in doubles.',
  versions: ['8.16', '8.19'],
  workaround: 'Compute the condition in an `EVAL`, and filter on that column.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE fill == 0.7 | STATS n = COUNT(*)',
      control: 'FROM known-crates | EVAL c = fill == 0.7 | WHERE c | STATS n = COUNT(*)',
      right: [[0n]],
    },
    {
      query: 'FROM known-crates | WHERE volume > 0.1 | KEEP id',
      control: 'FROM known-crates | EVAL c = volume > 0.1 | WHERE c | KEEP id',
      right: [[1]],
    },
  ],
  edits: (suspect) => [
    ...filtersOn(suspect, 'float', 'half_float').flatMap((site) => narrow(site, suspect, Math.fround)),
    ...filtersOn(suspect, 'half_float')
      .filter(({ name }) => EQUALITIES.includes(name))
      .flatMap((site) => narrow(site, suspect, toHalfFloat)),
  ],
};

function narrow({ node, args }: Site, { constants }: Suspect, round: (value: number) => number): Edit[] {
  const narrowed = args.map((it): ast.Expression => {
    const given = constants.of(it)?.value;
    if (typeof given !== 'number' && typeof given !== 'bigint') return it;
    const value = round(Number(given));
    return value === Number(given) ? it : { kind: 'literal', type: 'double', value, source: it.source };
  });
  return narrowed.some((it, at) => it !== args[at]) ? [{ node, becomes: withChildren(node, narrowed) }] : [];
}

export const sortOfHalfFloat: Crash = {
  id: 'sort-of-half-float',
  summary: '`SORT` on a `half_float` field alone, with a `LIMIT`, may fail with a server error.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-gauges | SORT level | LIMIT 2',
      control: 'FROM known-gauges | LIMIT 99 | SORT level | LIMIT 2',
      right: [[1], [2]],
    },
  ],
  explains: ({ type, reason }, { commands }) =>
    type === 'unsupported_operation_exception' &&
    reason === '' &&
    commands.some(
      (command) => command.kind === 'sort' && new Set(command.keys.map(({ value }) => value.source.text)).size === 1,
    ),
};

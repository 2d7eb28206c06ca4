import { childrenOf, type ast } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { alwaysNull, template } from '../edits.ts';
import { mentions, nameOf, operandsOf, sitesNamed } from '../sites.ts';

export const nullSpreadsToConjunct: Misreading = {
  id: 'null-spreads-to-conjunct',
  summary:
    'Beside `x IS NULL`, under `AND` or in another `WHERE`, any condition that mentions `x` is null, even if an `OR` or a `COALESCE` in it copes with that.',
  versions: ['8.16', '8.19'],
  workaround: 'Compute the other condition in an `EVAL`, and filter on that column.',
  reproductions: [
    {
      query: 'FROM known-places | WHERE kg IS NULL AND (id == 2 OR kg == 4) | KEEP id',
      control: 'FROM known-places | EVAL c = id == 2 OR kg == 4 | WHERE kg IS NULL AND c | KEEP id',
      right: [[2]],
    },
  ],
  edits: ({ commands, sites }) => {
    const filters = commands.flatMap((it) => (it.kind === 'where' ? operandsOf(it.condition, 'and') : []));
    const conjunctions = [filters, ...sitesNamed(sites, 'and').map(({ node }) => operandsOf(node, 'and'))];
    const nullified = conjunctions.flatMap((conjuncts) => {
      const tests = conjuncts.filter((it) => nameOf(it) === 'is null');
      return conjuncts.filter((it) => tests.some((test) => test !== it && mentions(it, childrenOf(test)[0])));
    });
    return [...new Set(nullified)].map((node) => alwaysNull({ node }));
  },
};

export const contradictionOfNull: Misreading = {
  id: 'contradiction-of-null',
  summary: '`x == 1 AND x == 2`, and any like contradiction, is false instead of null for a null or a multivalue.',
  versions: ['8.16', '8.19'],
  workaround: 'Compute one of the comparisons in an `EVAL`.',
  reproductions: [
    {
      query: 'FROM known-places | EVAL x = kg == 1 AND kg > 5 | KEEP x',
      control: 'FROM known-places | EVAL one = kg == 1, x = one AND kg > 5 | KEEP x',
      right: [[false], [null]],
    },
  ],
  edits: ({ sites, constants }) => {
    const subjectOf = (it: ast.Expression, names: readonly string[]): string | undefined => {
      const variables = childrenOf(it).filter((argument) => !constants.of(argument));
      return names.includes(nameOf(it) ?? '') && variables.length === 1 ? variables[0].source.text : undefined;
    };
    const mayContradict = (a: ast.Expression, b: ast.Expression): boolean =>
      a !== b && (subjectOf(a, ['==', 'in']) ?? 0) === subjectOf(b, ['==', 'in', '!=', '<', '<=', '>', '>=']);
    return sitesNamed(sites, 'and')
      .filter(({ node }) => operandsOf(node, 'and').some((a, _, all) => all.some((b) => mayContradict(a, b))))
      .map(({ node }) => ({ node, becomes: template('COALESCE(node, false)', node.source, { node }), isSilent: true }));
  },
};

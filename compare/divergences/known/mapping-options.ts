import { normalizerOf, withChildren, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { fieldFilters, sitesNamed, type Suspect } from '../sites.ts';

export const dateFormatInFilter: Crash = {
  id: 'date-format-in-filter',
  summary:
    'A filter with `==`, `!=` or `IN` fails on a date field whose `format` cannot read an ISO date: the constant is passed on in that form, and read in the format of the field.',
  versions: ['8.16', '8.19'],
  workaround: 'Write `d >= x AND d <= x`: a range names its own format.',
  reproductions: [
    {
      query: 'FROM known-tickets | WHERE issued == "2024-05-06T07:08:09Z" | KEEP id',
      control:
        'FROM known-tickets | WHERE issued >= "2024-05-06T07:08:09Z" AND issued <= "2024-05-06T07:08:09Z" | KEEP id',
      right: [[1]],
    },
    {
      query: 'FROM known-tickets | WHERE issued IN ("2024-05-06T07:08:09Z", "2020") | KEEP id',
      right: [[1]],
      since: '8.19',
    },
  ],
  explains: ({ reason }, suspect, right) =>
    right.ok &&
    /^failed to create query: failed to parse date field \[[-+]?\d+-\d\d-\d\dT[\d:.]+Z\] with format/.test(reason) &&
    fieldFilters(suspect).some(({ name }) => ['==', '!=', 'in'].includes(name)),
};

function normalizerFor({ indices }: Suspect, node: ast.Expression): ((text: string) => string) | undefined {
  if (node.kind !== 'name') return undefined;
  const normalizers = indices.map(({ fields, settings }) => {
    const name = fields.get(node.name)?.mapping.normalizer;
    return typeof name === 'string' ? normalizerOf(name, node.name, settings) : undefined;
  });
  return normalizers.find(Boolean);
}

export const normalizedConstant: Misreading = {
  id: 'normalized-constant',
  summary:
    'A filter that is pushed down to a `keyword` field with a `normalizer` normalizes its constant too. Anywhere else the constant stays as it is written.',
  versions: ['8.16', '8.19'],
  workaround: 'Write the constant as the normalizer would leave it.',
  reproductions: [
    {
      query: 'FROM known-tickets | WHERE gate == "B7" | KEEP id',
      control: 'FROM known-tickets | EVAL c = gate == "B7" | WHERE c | KEEP id',
      right: [],
    },
    { query: 'FROM known-tickets | WHERE gate LIKE "B*" | KEEP id', right: [] },
  ],
  edits: (suspect) =>
    [...fieldFilters(suspect), ...sitesNamed(suspect.sites, 'like', 'rlike', 'starts_with', 'ends_with')].flatMap(
      ({ node, args, inputs }) => {
        const normalize = inputs.map((input) => normalizerFor(suspect, input)).find(Boolean);
        if (!normalize) return [];
        const normalized = args.map((it): ast.Expression => {
          const value = suspect.constants.of(it)?.value;
          return typeof value === 'string'
            ? { kind: 'literal', type: 'keyword', value: normalize(value), source: it.source }
            : it;
        });
        return { node, becomes: withChildren(node, normalized) };
      },
    ),
};

import { normalizerOf, withChildren, type ast, type IndexView } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { fieldFilters, sitesNamed, type Site } from '../sites.ts';
import { inIndices } from '../some-indices.ts';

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

function normalizerIn({ fields, settings }: IndexView, { inputs }: Site): ((text: string) => string) | undefined {
  const field = inputs.map((it) => (it.kind === 'name' ? fields.get(it.name) : undefined)).find(Boolean);
  const name = field?.mapping.normalizer;
  return field && typeof name === 'string' ? normalizerOf(name, field.name, settings) : undefined;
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
      (site) => {
        const normalize = suspect.indices.map((index) => normalizerIn(index, site)).find(Boolean);
        if (!normalize) return [];
        const normalized = site.args.map((it): ast.Expression => {
          const value = suspect.constants.of(it)?.value;
          return typeof value === 'string'
            ? { kind: 'literal', type: 'keyword', value: normalize(value), source: it.source }
            : it;
        });
        const hasOne = (index: IndexView): boolean => normalizerIn(index, site) !== undefined;
        return inIndices(suspect, hasOne, site, withChildren(site.node, normalized));
      },
    ),
};

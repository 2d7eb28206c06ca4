import { isJsonArray, withChildren, type IndexView } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { template, writtenOut } from '../edits.ts';
import { isUnindexed, nameOf, sitesNamed, stringOf } from '../sites.ts';
import { inIndices } from '../some-indices.ts';

export const emptyPattern: Misreading = {
  id: 'empty-pattern',
  summary: 'The empty pattern of `LIKE` does not match the empty string in a list of patterns, or in a pushed filter.',
  versions: ['8.19', '8.19'],
  workaround: 'Write `x == ""`.',
  reproductions: [{ query: 'ROW x = "" LIKE ("a*", "")', control: 'ROW x = "" LIKE ""', right: [[true]] }],
  edits: ({ sites }) =>
    sitesNamed(sites, 'like')
      .filter(({ args }) => args.slice(1).some((pattern) => stringOf(pattern) === ''))
      .map(({ node, args: [x] }) => ({ node, becomes: template('node AND LENGTH(x) > 0', node.source, { node, x }) })),
};

export const listAsRegex: Misreading = {
  id: 'list-as-regex',
  symptomOf: 'list-as-argument',
  summary: '`REPLACE` takes a constant multivalue, written out as text, for its regular expression.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 1 | EVAL x = REPLACE(dock, ["dry", "top"], "z") | KEEP x',
      control: 'FROM known-crates | WHERE id == 1 | EVAL x = REPLACE(dock, labels, "z") | KEEP x',
      right: [[null]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, 'replace').flatMap(({ node, args }) => {
      const regex = constants.of(args[1])?.value;
      if (!isJsonArray(regex)) return [];
      return { node, becomes: withChildren(node, args.with(1, writtenOut(regex, args[1].source))) };
    }),
};

export const patternsOnIgnored: Crash = {
  id: 'patterns-on-ignored',
  symptomOf: 'patterns-on-unindexed',
  summary: 'A filter with a list of patterns on `_ignored` fails when it is pushed down.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates METADATA _ignored | WHERE _ignored LIKE ("a*", "b*") | KEEP id',
      control: 'FROM known-crates METADATA _ignored | LIMIT 10 | WHERE _ignored LIKE ("a*", "b*") | KEEP id',
      right: [],
    },
  ],
  explains: ({ reason }, { sites }) =>
    reason.startsWith('Can only use automaton queries on keyword fields - not on [_ignored]') &&
    sitesNamed(sites, 'like', 'rlike').some(({ args }) => args.length > 2),
};

export const patternsOnUnindexed: Misreading = {
  id: 'patterns-on-unindexed',
  summary:
    'A filter with a list of patterns matches nothing in a `keyword` field with `index: false`, and fails on `_ignored`.',
  versions: ['8.19', '8.19'],
  workaround: 'Write one `LIKE` for each pattern, joined by `OR`.',
  reproductions: [
    {
      query: 'FROM known-places | WHERE berth LIKE ("b*", "c*") | KEEP id',
      control: 'FROM known-places | LIMIT 10 | WHERE berth LIKE ("b*", "c*") | KEEP id',
      right: [[1]],
    },
  ],
  edits: (suspect) =>
    sitesNamed(suspect.sites, 'like', 'rlike')
      .filter(({ args }) => args.length > 2)
      .flatMap((site) => {
        const { node, inputs } = site;
        const lacksTerms = (index: IndexView): boolean => inputs.some((it) => isUnindexed({ indices: [index] }, it));
        return inIndices(suspect, lacksTerms, site, template('node AND NOT node', node.source, { node }));
      }),
};

export const changedCaseOfNull: Misreading = {
  id: 'changed-case-of-null',
  summary:
    '`TO_UPPER(x)` or `TO_LOWER(x)`, compared with a constant in the other case, is false instead of null for a null.',
  versions: ['8.19', '8.19'],
  workaround: 'Change the case in an `EVAL`, and compare that column.',
  reproductions: [
    {
      query: 'FROM known-places | EVAL x = TO_UPPER(berth) != "b" | KEEP x',
      control: 'FROM known-places | EVAL upper = TO_UPPER(berth), x = upper != "b" | KEEP x',
      right: [[true], [null]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, '==', '!=', 'in')
      .filter(({ args }) => args.length === 2 && args.some((it) => constants.of(it)))
      .flatMap(({ node, name, args }) => {
        const x = args.find((it) => ['to_upper', 'to_lower'].includes(nameOf(it) ?? ''));
        const text = `COALESCE(node, ${name === '!=' ? 'x IS NOT NULL' : 'false'})`;
        return x ? { node, becomes: template(text, node.source, { node, x }), isSilent: true } : [];
      }),
};

export const escapedStarInIndexName: Misreading = {
  id: 'escaped-star-in-index-name',
  summary: 'In a `WHERE`, `LIKE` on `_index` takes an escaped `*` for a wildcard.',
  versions: ['8.19', '8.19'],
  workaround: 'Compute the condition in an `EVAL`, and filter on that column.',
  reproductions: [
    {
      query: String.raw`FROM known-crates METADATA _index | WHERE _index LIKE "known\\*" | KEEP id`,
      control: String.raw`FROM known-crates METADATA _index | LIMIT 10 | WHERE _index LIKE "known\\*" | KEEP id`,
      right: [],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'like')
      .filter(({ args }) => args[0].source.text === '_index')
      .map(({ node, args }) => {
        const unescaped = args.map((it) =>
          it.kind === 'literal' ? { ...it, value: String(it.value).replaceAll('\\*', '*') } : it,
        );
        return { node, becomes: withChildren(node, unescaped) };
      }),
};

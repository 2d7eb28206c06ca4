import { DATES, withChildren, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { isConstant, sitesNamed, stringOf, type Site } from '../sites.ts';

function isList(node: ast.Expression): node is ast.Literal {
  return node.kind === 'literal' && node.source.text.startsWith('[');
}

/** The conditions that are written `[true]`. */
function listedTruths(sites: readonly Site[]): ast.Expression[] {
  return sitesNamed(sites, 'case')
    .flatMap(({ args }) => args.filter((_, at) => at % 2 === 0 && at < args.length - 1))
    .filter((condition) => isList(condition) && condition.value === true);
}

export const caseOfList: Misreading = {
  id: 'case-of-list',
  summary: '`CASE` takes the condition `[true]` for false.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/pull/157956',
  workaround: 'Write `true` without brackets.',
  reproductions: [
    {
      query: 'FROM known-crates | EVAL x = CASE([true], kg, id) | KEEP x',
      control: 'FROM known-crates | EVAL x = CASE(true, kg, id) | KEEP x',
      right: [[12], [30]],
    },
  ],
  edits: ({ sites }) => listedTruths(sites).map((node) => ({ node, becomes: template('false', node.source) })),
};

export const hyphenInIndexName: Misreading = {
  id: 'hyphen-in-index-name',
  summary: 'In a `WHERE`, `STARTS_WITH` and `ENDS_WITH` on `_index` find nothing if the text holds a hyphen.',
  versions: ['8.19', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/pull/146348',
  workaround: 'Compare `LEFT(_index, n)` or `RIGHT(_index, n)` with the text.',
  reproductions: [
    {
      query: 'FROM known-crates METADATA _index | WHERE STARTS_WITH(_index, "known-") | KEEP id',
      control: 'FROM known-crates METADATA _index | WHERE LEFT(_index, 6) == "known-" | KEEP id',
      right: [[1], [2]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'starts_with', 'ends_with')
      .filter(({ args }) => args[0].source.text === '_index' && stringOf(args.at(1))?.includes('-'))
      .map(({ node }) => ({ node, becomes: template('false', node.source) })),
};

export const logicOfList: Crash = {
  id: 'logic-of-list',
  symptomOf: 'list-as-argument',
  summary: '`AND`, `OR` and `NOT` of a constant multivalue fail with a server error.',
  versions: ['8.16', '8.19'],
  reproductions: [
    { query: 'ROW x = NOT [true, false]', right: [[null]] },
    { query: 'ROW x = [true, false] AND null', right: [[null]] },
  ],
  explains: ({ reason }, { sites }) =>
    /^A boolean is required; received \[|List\w* cannot be cast to class java.lang.Boolean/.test(reason) &&
    sitesNamed(sites, 'and', 'or', 'not').length > 0,
};

export const foldingOfField: Crash = {
  id: 'folding-of-field',
  summary:
    'The planner fails with "Should not fold expression" on an `OR` of an `IN` that lists both an address and a field, and on `CASE([true], field, constant)`.',
  versions: ['8.16', '8.19'],
  workaround: 'Write the `IN` as a chain of `==`, and `true` without brackets.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 9 OR scanner IN ("::1"::ip, scanner) | KEEP id',
      control: 'FROM known-crates | WHERE scanner IN ("::1"::ip, scanner) | KEEP id',
      right: [[1], [2]],
    },
    { query: 'FROM known-crates | EVAL x = CASE([true], kg, 0) | KEEP x', right: [[12], [30]] },
  ],
  explains: ({ reason }, { sites }) =>
    reason === 'Should not fold expression' &&
    (listedTruths(sites).length > 0 || sitesNamed(sites, 'in').some(({ args }) => !args.slice(1).every(isConstant))),
};

export const textFromCase: Misreading = {
  id: 'text-from-case',
  summary: '`CASE` gives `text` instead of `keyword` if constant conditions choose a `text` field.',
  versions: ['8.16', '8.19'],
  workaround: 'Cast the result to `keyword`.',
  reproductions: [
    {
      query: 'FROM known-places | WHERE id == 1 | KEEP note | EVAL x = CASE(true, note)',
      control: 'FROM known-places | WHERE id == 1 | KEEP note | EVAL x = CASE(note IS NOT NULL, note)',
      right: [['old pier', 'old pier']],
    },
  ],
  edits: ({ sites, constants, typeOf }) =>
    sites.flatMap(({ node }) => {
      const chosen = constants.chosenBy(node);
      return chosen?.kind === 'name' && typeOf(chosen) === 'text' ? { node, becomes: chosen, changesType: true } : [];
    }),
};

export const splitList: Misreading = {
  id: 'split-list',
  summary:
    '`IN` of a constant is null if its list has a multivalued field beside constants. For a column that holds the constant, that field is passed over.',
  versions: ['8.16', '8.19'],
  workaround: 'Write the `IN` without its multivalued fields.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 1 | EVAL x = "north" IN (labels, "east") | KEEP x',
      control: 'FROM known-crates | WHERE id == 1 | EVAL x = dock IN (labels, "east") | KEEP x',
      right: [[false]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, 'in').flatMap(({ node, args: [x, ...items] }) => {
      const [fixed, others] = [true, false].map((is) => items.filter((it) => Boolean(constants.of(it)) === is));
      if (!constants.of(x) || fixed.length === 0 || others.length === 0) return [];
      const [a, b] = [fixed, others].map((some) => withChildren(node, [x, ...some]));
      return { node, becomes: template('a OR b', node.source, { a, b }), isSilent: true };
    }),
};

export const mixedDatesInList: Misreading = {
  id: 'mixed-dates-in-list',
  summary: '`IN` with several items compares the milliseconds of a `date` with the nanoseconds of a `date_nanos`.',
  versions: ['8.19', '8.19'],
  workaround: 'Write a chain of `==` and `OR`.',
  reproductions: [
    {
      query: 'FROM known-crates | EVAL x = packed::date_nanos IN (packed, packed + 1 day) | KEEP x',
      control: 'FROM known-crates | EVAL n = packed::date_nanos, x = n == packed OR n == packed + 1 day | KEEP x',
      right: [[true], [null]],
    },
  ],
  edits: ({ sites, typeOf }) =>
    sitesNamed(sites, 'in')
      .filter(({ args }) => DATES.every((type) => args.some((it) => typeOf(it) === type)))
      .map(({ node, args }) => {
        const raw = withChildren(
          node,
          args.map((x) => template('x::long', x.source, { x })),
        );
        // The first condition is there to fit dates alone.
        const text = 'CASE(false AND DATE_EXTRACT("year", x) == 0, null, raw)';
        return { node, becomes: template(text, node.source, { x: args[0], raw }) };
      }),
};

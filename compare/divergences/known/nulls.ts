import { isDeepStrictEqual } from 'node:util';
import { childrenOf, descendantsOf, findFunction, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { alwaysNull, template } from '../edits.ts';
import { asksForAnyValue, hasConstant, isConstant, isConversion, nameOf, sitesNamed } from '../sites.ts';

const SEES_NULLS = ['is null', 'is not null', 'and', 'or', 'case', 'coalesce'];

export const inWithNull: Misreading = {
  id: 'in-with-null',
  summary:
    '`NOT`, or a function, around an `IN` whose list holds a null gives null even where the value is in the list.',
  versions: ['8.16', '8.19'],
  workaround: 'Take the null out of the list, or write a chain of `==` and `OR`.',
  reproductions: [
    {
      query: 'FROM known-crates | EVAL x = kg NOT IN (12, null) | KEEP x',
      control: 'FROM known-crates | EVAL x = NOT (kg == 12 OR null) | KEEP x',
      right: [[false], [null]],
    },
  ],
  edits: ({ sites, constants }) => {
    const isInWithNull = (node: ast.Expression): boolean =>
      nameOf(node) === 'in' && childrenOf(node).some((item) => constants.of(item)?.value === null);
    return sites.filter(({ name, args }) => !SEES_NULLS.includes(name) && args.some(isInWithNull)).map(alwaysNull);
  },
};

export const nestedNull: Misreading = {
  id: 'nested-null',
  summary:
    'A function of a column gives null if a null stands anywhere inside an argument, even in a `COALESCE`, a `CASE` or an `MV_ZIP` that makes a value of it.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/139344',
  workaround: 'Compute the inner expression in an `EVAL`, or take the null out of it.',
  reproductions: [
    {
      query: 'FROM known-crates | EVAL x = MV_APPEND(0, COALESCE(null, kg)) | KEEP x',
      control: 'FROM known-crates | EVAL x = MV_APPEND(0, kg) | KEEP x',
      right: [[[0, 12]], [[0, 30]]],
    },
    {
      query: 'FROM known-crates | EVAL x = CONCAT(COALESCE(null, "a"), dock) | KEEP x',
      control: 'FROM known-crates | EVAL a = COALESCE(null, "a"), x = CONCAT(a, dock) | KEEP x',
      right: [['anorth'], ['asouth']],
    },
  ],
  edits: ({ sites, constants }) =>
    sites
      .filter(({ node, name, args, inputs }) => {
        const isNested = (input: ast.Expression): boolean =>
          constants.of(input)?.value === null && !args.includes(input);
        return !SEES_NULLS.includes(name) && name !== 'count' && !isConstant(node) && inputs.some(isNested);
      })
      .map(alwaysNull),
};

export const notNullOfLogic: Misreading = {
  id: 'not-null-of-logic',
  summary:
    '`IS NOT NULL` is false if any field within it is null, even one in an `OR`, an `IN`, a `CASE` or a `COALESCE` that makes a value of that. So is `LIKE "*"`.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/155101',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE (sealed OR insured) IS NOT NULL | KEEP id',
      control: 'FROM known-crates | LIMIT 10 | WHERE (sealed OR insured) IS NOT NULL | KEEP id',
      right: [[1], [2]],
    },
    {
      query: 'FROM known-crates | WHERE TO_UPPER(COALESCE(insured::keyword, "?")) LIKE "*" | KEEP id',
      control: 'FROM known-crates | WHERE TO_UPPER(COALESCE(insured::keyword, "?")) LIKE "?*" | KEEP id',
      right: [[1], [2]],
    },
  ],
  edits: ({ sites }) =>
    sites
      .filter(({ inputs }) => inputs.some((input) => [...SEES_NULLS, 'in', 'mv_zip'].includes(nameOf(input) ?? '')))
      .filter(asksForAnyValue)
      .flatMap(({ node, inputs }) => {
        const fields = inputs.filter(({ kind }) => kind === 'name');
        // A column that EVAL set to a COALESCE is not looked into.
        const bare = fields.filter((it) => !sitesNamed(sites, 'coalesce').some((site) => site.inputs.includes(it)));
        const needing = (rest: ast.Expression, field: ast.Expression): ast.Expression =>
          template('rest AND field IS NOT NULL', node.source, { rest, field });
        // A union type is a field only once it is converted.
        const converted = (field: ast.Expression): ast.Expression =>
          inputs.find((it) => isConversion(it) && childrenOf(it)[0] === field) ?? field;
        const choices = [fields, bare, fields.map(converted)];
        return choices
          .filter((it, at) => at === 0 || !isDeepStrictEqual(it, fields))
          .map((all) => ({
            node,
            becomes: all.reduce(needing, node),
          }));
      }),
};

export const nullInFilter: Misreading = {
  id: 'null-in-filter',
  summary: 'A filter takes `x AND null` for null and `x OR null` for `x`, even under `NOT`, `IS NULL` or a function.',
  versions: ['8.16', '8.19'],
  workaround: 'Take the null out of the condition.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE (sealed AND null) IS NULL | KEEP id',
      control: 'FROM known-crates | WHERE (sealed AND CASE(id > 9, true)) IS NULL | KEEP id',
      right: [[1]],
    },
    {
      query: 'FROM known-crates | WHERE (sealed OR null) IS NULL | KEEP id',
      control: 'FROM known-crates | WHERE (sealed OR CASE(id > 9, true)) IS NULL | KEEP id',
      right: [[2]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, 'and', 'or').flatMap((site) => {
      const at = site.args.findIndex((it) => constants.of(it)?.value === null);
      if (at < 0 || site.command.kind === 'eval') return [];
      return site.name === 'and' ? alwaysNull(site) : { node: site.node, becomes: site.args[1 - at] };
    }),
};

/** `COUNT` is spared, and so is an aggregate that is written with a constant. */
function isMadeNull(node: ast.Expression): boolean {
  const name = nameOf(node) ?? 'count';
  return (
    findFunction(name)?.kind === 'aggregate' && name !== 'count' && !childrenOf(node).slice(0, 1).every(isConstant)
  );
}

export const nullInAggregateFilter: Misreading = {
  id: 'null-in-aggregate-filter',
  summary:
    'An aggregate other than `COUNT` within an expression, or `AVG`, is null if a null stands anywhere in its `WHERE`.',
  versions: ['8.19', '8.19'],
  workaround: 'Filter in a `WHERE` before the `STATS`.',
  reproductions: [
    {
      query: 'FROM known-crates | STATS x = AVG(kg) WHERE COALESCE(true, null)',
      control: 'FROM known-crates | WHERE COALESCE(true, null) | STATS x = AVG(kg)',
      right: [[21]],
    },
  ],
  edits: ({ commands, constants }) =>
    commands
      .flatMap((command) => (command.kind === 'stats' ? command.aggregates : []))
      .filter(({ where }) => where && descendantsOf(where).some((it) => constants.of(it)?.value === null))
      .flatMap(({ value }) => descendantsOf(value).filter(isMadeNull))
      .map((node) => alwaysNull({ node })),
};

export const nullAmongDates: Crash = {
  id: 'null-among-dates',
  summary: '`IN` fails with a server error if a null stands before a date of another resolution than its subject.',
  versions: ['8.19', '8.19'],
  workaround: 'Take the null out of the list.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE CASE(sealed, packed) IN (null, "2024-05-06T07:08:09Z"::date_nanos) | KEEP id',
      right: [[1]],
    },
  ],
  explains: ({ reason }, suspect) =>
    reason.endsWith('because "commonType" is null') && hasConstant(suspect, ['in'], (value) => value === null),
};

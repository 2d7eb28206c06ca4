import { isJsonArray, withChildren, type ast, type Constant } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { template, withZerosApart, writtenOut, type Edit } from '../edits.ts';
import { fieldFilters, filtersOn, sitesNamed, type Suspect } from '../sites.ts';

export const itemOutOfRange: Crash = {
  id: 'item-out-of-range',
  symptomOf: 'unsearchable-constant',
  summary: 'A filter with `IN`, or with `==` under `OR`, fails if one item is beyond the range of a field of numbers.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | WHERE kg IN (12, 3000000000) | KEEP id',
      control: 'FROM known-crates | EVAL c = kg IN (12, 3000000000) | WHERE c | KEEP id',
      right: [[1]],
    },
    {
      query: 'FROM known-gauges | WHERE level == 3 OR level == 1e10',
      control: 'FROM known-gauges | LIMIT 10 | WHERE level == 3 OR level == 1e10',
      right: [[3]],
    },
  ],
  explains: ({ reason }, suspect, right) =>
    /^failed to create query: (Value \[\S+\] is out of range for |\[\w*float\] supports only finite values)/.test(
      reason,
    ) &&
    right.ok &&
    fieldFilters(suspect).some(({ name }) => ['in', '==', '!='].includes(name)),
};

export const signedZeroInFilter: Misreading = {
  id: 'signed-zero-in-filter',
  summary: 'A filter that is pushed down to a field takes `-0.0` to be less than `0.0`.',
  versions: ['8.16', '8.19'],
  workaround: 'Compute the condition in an `EVAL`, and filter on that column.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE tilt >= 0 | KEEP id',
      control: 'FROM known-crates | EVAL c = tilt >= 0 | WHERE c | KEEP id',
      right: [[1], [2]],
    },
  ],
  edits: (suspect) =>
    filtersOn(suspect, 'double', 'float', 'half_float')
      .filter(({ args }) => args.some((it) => [0, 0n].includes(suspect.constants.of(it)?.value as number)))
      .map(({ node, args }) => ({ node, becomes: withChildren(node, args.map(withZerosApart)) })),
};

/** Replaces each constant of a filter for which `change` gives an expression. */
function changeConstants(
  suspect: Suspect,
  types: readonly string[],
  change: (constant: Constant, node: ast.Expression) => ast.Expression | false,
): Edit[] {
  return filtersOn(suspect, ...types).flatMap(({ node, args }) => {
    const changed = args.map((it) => {
      const constant = suspect.constants.of(it);
      return (constant && change(constant, it)) || it;
    });
    return changed.some((it, at) => it !== args[at])
      ? { node, becomes: withChildren(node, changed), isSilent: true }
      : [];
  });
}

export const nanosecondsInFilter: Misreading = {
  id: 'nanoseconds-in-filter',
  summary: 'A filter that is pushed down to a `date` field cuts a `date_nanos` constant to milliseconds.',
  versions: ['8.19', '8.19'],
  workaround: 'Compute the condition in an `EVAL`, and filter on that column.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE packed < "2024-05-06T07:08:09.000000001Z"::date_nanos | KEEP id',
      control: 'FROM known-crates | EVAL c = packed < "2024-05-06T07:08:09.000000001Z"::date_nanos | WHERE c | KEEP id',
      right: [[1]],
    },
  ],
  edits: (suspect) =>
    changeConstants(suspect, ['date'], ({ type }, x) => type === 'date_nanos' && template('x::date', x.source, { x })),
};

export const listInFilter: Misreading = {
  id: 'list-in-filter',
  summary:
    'A filter that is pushed down takes a constant multivalue for one value: a `keyword` is compared with its bytes written out as text, and a number is unequal to it.',
  versions: ['8.16', '8.19'],
  workaround: 'Compare with a single value.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE dock > ["a", "z"] | KEEP id',
      control: 'FROM known-crates | EVAL c = dock > ["a", "z"] | WHERE c | KEEP id',
      right: [],
    },
  ],
  edits: (suspect) =>
    changeConstants(
      suspect,
      ['keyword', 'text'],
      ({ type, value }, { source }) => type === 'keyword' && isJsonArray(value) && writtenOut(value, source),
    ),
};

export const unsearchableConstant: Crash = {
  id: 'unsearchable-constant',
  summary:
    'A filter fails when it is pushed down with a constant that the field cannot be searched for: a number beyond its range, a geometry to equal, a line to lie within, a multivalue, a malformed block for `CIDR_MATCH` that no row would come to, or a date outside the range of `date_nanos`.',
  versions: ['8.16', '8.19'],
  workaround: 'Compute the condition in an `EVAL`, and filter on that column.',
  reproductions: [
    {
      query: 'FROM known-places | WHERE spot == "POINT (0 0)"::geo_point | KEEP id',
      control: 'FROM known-places | EVAL c = spot == "POINT (0 0)"::geo_point | WHERE c | KEEP id',
      right: [[1]],
      since: '8.19',
    },
    {
      query: 'FROM known-places | WHERE seen > "1969-07-20"::date | KEEP id',
      control: 'FROM known-places | EVAL c = seen > "1969-07-20"::date | WHERE c | KEEP id',
      right: [[1]],
      since: '8.19',
    },
    {
      query: 'FROM known-places | WHERE ST_WITHIN(spot, "LINESTRING (1 1, 2 2)"::geo_shape) | KEEP id',
      control: 'FROM known-places | EVAL c = ST_WITHIN(spot, "LINESTRING (1 1, 2 2)"::geo_shape) | WHERE c | KEEP id',
      right: [],
      since: '8.19',
    },
    {
      query: 'FROM known-crates | WHERE CIDR_MATCH(scanner, "10.0.0.0/8", "x") | KEEP id',
      control: 'FROM known-crates | EVAL c = CIDR_MATCH(scanner, "10.0.0.0/8", "x") | WHERE c | KEEP id',
      right: [[1], [2]],
      since: '8.19',
    },
    {
      query: 'FROM known-crates | WHERE kg IN ([12, 13], 30) | KEEP id',
      control: 'FROM known-crates | EVAL c = kg IN ([12, 13], 30) | WHERE c | KEEP id',
      right: [[2]],
      since: '8.19',
    },
    {
      query: 'FROM known-crates | WHERE scanner > ["::1", "::2"]::ip | KEEP id',
      control: 'FROM known-crates | EVAL c = scanner > ["::1", "::2"]::ip | WHERE c | KEEP id',
      right: [],
      since: '8.19',
    },
  ],
  explains: ({ type, reason }, suspect, right) => {
    if (type !== 'query_shard_exception' || !right.ok) return false;
    if (reason.includes('found an unsupported shape'))
      return sitesNamed(suspect.sites, 'st_within', 'st_contains').length > 0;
    if (/: '[^[].* is not an IP string literal/s.test(reason))
      return sitesNamed(suspect.sites, 'cidr_match').length > 0;
    const causes =
      /Geometry fields do not support exact|'\[\[.* is not an IP|For input string: "\[|boolean value \[\[|nanosecond resolution|Illegal value type: class java.util.ArrayList/;
    return causes.test(reason) && fieldFilters(suspect).length > 0;
  },
};

export const filterOfIgnored: Misreading = {
  id: 'filter-of-ignored',
  summary: 'A filter on `_ignored` takes a document without it for one with another value, where the answer is null.',
  versions: ['8.16', '8.19'],
  workaround: 'Add `AND _ignored IS NOT NULL`.',
  reproductions: [
    {
      query: 'FROM known-crates METADATA _ignored | WHERE _ignored != "dock" | KEEP id',
      control: 'FROM known-crates METADATA _ignored | EVAL c = _ignored != "dock" | WHERE c | KEEP id',
      right: [],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, '==', '!=', 'in', 'like', 'rlike', '<', '<=', '>', '>=', 'starts_with', 'ends_with')
      .filter(({ command, args }) => command.kind === 'where' && args.some(({ source }) => source.text === '_ignored'))
      .map(({ node, name }) => ({
        node,
        becomes: template(`COALESCE(node, ${name === '!='})`, node.source, { node }),
      })),
};

export const longAgainstDouble: Misreading = {
  id: 'long-against-double',
  summary:
    'A filter that is pushed down to a `long` field compares it exactly with a large double. Anywhere else the `long` is made a double first.',
  versions: ['8.16', '8.19'],
  workaround: 'Compute the condition in an `EVAL`, and filter on that column.',
  reproductions: [
    {
      query: 'FROM known-extremes | WHERE l < 9.223372036854776e18 | KEEP i',
      control: 'FROM known-extremes | EVAL c = l < 9.223372036854776e18 | WHERE c | KEEP i',
      right: [[14]],
    },
  ],
  edits: (suspect) =>
    changeConstants(suspect, ['long'], ({ type, value }, { source }) => {
      if (type !== 'double' || typeof value !== 'number' || Math.abs(value) < 2 ** 53) return false;
      return Math.abs(value) < 2 ** 63
        ? { kind: 'literal', type: 'long', value: BigInt(value), source }
        : { kind: 'literal', type: 'double', value: Math.sign(value) * 1e19, source };
    }),
};

export const unequalToList: Misreading = {
  id: 'unequal-to-list',
  symptomOf: 'list-in-filter',
  summary:
    'A filter that is pushed down takes every number to be unequal to a constant multivalue of another type, and neither less nor greater.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | WHERE tilt != [1, 2] | KEEP id',
      control: 'FROM known-crates | EVAL c = tilt != [1, 2] | WHERE c | KEEP id',
      right: [],
    },
    { query: 'FROM known-crates | WHERE NOT tilt >= [1, 2] | KEEP id', right: [] },
  ],
  edits: (suspect) =>
    fieldFilters(suspect)
      .filter(({ args }) => args.length === 2)
      .flatMap(({ node, name, args }) => {
        const at = args.findIndex((it) => isJsonArray(suspect.constants.of(it)?.value));
        const text = `CASE(MV_COUNT(x) == 1, ${name === '!='})`;
        return at < 0 ? [] : { node, becomes: template(text, node.source, { x: args[1 - at] }), isSilent: true };
      }),
};

import { isJsonArray, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { hasConstant, isConstant, nameOf, sitesNamed, type Suspect } from '../sites.ts';

function allNames({ sites }: Suspect): string[] {
  return sites.map(({ name }) => name);
}

export const listAsArgument: Crash = {
  id: 'list-as-argument',
  summary:
    'A function or an operator takes a constant multivalue for one value, and fails with a server error or misreads it. A field that holds it gives null and a warning.',
  versions: ['8.16', '8.19'],
  workaround: 'Pass a single value.',
  reproductions: [
    {
      query: 'ROW x = REPEAT("ab", [2, 3])',
      control: 'FROM known-crates | WHERE id == 1 | EVAL x = REPEAT("ab", slots) | KEEP x',
      right: [[null]],
    },
    { query: 'ROW x = SPLIT("a b", [" ", ","])', right: [[null]] },
    { query: 'FROM known-crates | WHERE packed > ["2020", "2021"]::datetime | KEEP id', right: [] },
  ],
  explains: ({ type, reason }, suspect) =>
    type === 'class_cast_exception' &&
    /^class java\.util\.\S*List\w* cannot be cast/.test(reason) &&
    hasConstant(suspect, allNames(suspect), isJsonArray),
};

export const failedConstant: Crash = {
  id: 'failed-constant',
  summary:
    'A function that prepares itself for a constant argument fails with a server error if that is computed and comes to null.',
  versions: ['8.16', '8.19'],
  workaround: 'Write the null as `null`, or mend the constant that fails.',
  reproductions: [
    { query: 'ROW x = SPLIT("a", TO_STRING(TO_LONG("?")))', control: 'ROW x = SPLIT("a", null)', right: [[null]] },
    { query: 'ROW x = ST_INTERSECTS("POINT (1 1)"::geo_point, TO_GEOPOINT("?"))', right: [[null]] },
  ],
  explains: ({ type, reason }, suspect) => {
    const { commands, sites, constants, meanings } = suspect;
    const skipped = commands
      .flatMap((it) => (it.kind === 'stats' ? it.aggregates : []))
      .filter(({ where }) => where && constants.mayBe(where));
    const mayBeNull = (it: ast.Expression): boolean =>
      skipped.some(({ value }) => value === meanings.get(it)) ||
      (it.kind !== 'literal' && constants.mayBe(it) && (constants.of(it)?.value ?? null) === null);
    if (reason === 'Cannot parse number [null]') return hasConstant(suspect, ['mv_slice'], (value) => value === null);
    return (
      type === 'null_pointer_exception' &&
      sites.some(
        ({ node, args }) => (node.kind === 'call' || reason.includes('Literal.value()')) && args.some(mayBeNull),
      )
    );
  },
};

export const aggregateOfNull: Crash = {
  id: 'aggregate-of-null',
  summary: '`VALUES`, `TOP`, `STD_DEV` and the spatial aggregates fail with a server error on a null.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/pull/139797',
  workaround: 'Leave the aggregate out, and set its column to null in an `EVAL`.',
  reproductions: [
    { query: 'FROM known-crates | STATS x = VALUES(null)', right: [[null]] },
    { query: 'FROM known-crates | STATS x = TOP(TO_LONG("?"), 3, "asc")', right: [[null]] },
    { query: 'FROM known-crates | WHERE false | STATS x = ST_CENTROID_AGG(null)', right: [[null]] },
  ],
  explains: ({ reason }, { sites, constants }) =>
    /^(unknown agg: class \S+\.Literal: null$|Did not expect a non-aliased aggregation null|illegal data type \[null\])/.test(
      reason,
    ) &&
    sites.some(
      ({ command, inputs }) => command.kind === 'stats' && inputs.some((it) => constants.of(it)?.value === null),
    ),
};

export const untypedNull: Crash = {
  id: 'untyped-null',
  summary:
    'A null without a type fails with a server error where `CASE`, `MIN` or `MAX` passes it on, or stands beside a `CASE` or `COALESCE`.',
  versions: ['8.19', '8.19'],
  workaround: 'Give the null a type, as in `null::double`.',
  reproductions: [
    { query: 'FROM known-crates | EVAL x = LOG10(CASE(sealed, null)) | KEEP x', right: [[null], [null]] },
    { query: 'ROW x = ST_CONTAINS(null, CASE(true, "POINT (3 3)"::geo_point))', right: [[null]] },
    { query: 'FROM known-crates | EVAL x = COALESCE(packed) + null | KEEP x', right: [[null], [null]] },
    { query: 'FROM known-crates | STATS n = COUNT(*) WHERE CASE(false, sealed, insured, null)', right: [[0n]] },
    {
      query: 'FROM known-crates | EVAL x = ST_INTERSECTS(CASE(sealed, "POINT (1 1)"::geo_point), null) | KEEP x',
      right: [[null], [null]],
    },
  ],
  explains: ({ reason }, suspect) =>
    /^(illegal data type|partiallyFold produced|Unsupported|Invalid types).*\bNULL\b|^amountTo(Add|Subtract)$|getClass\(\)" because "value" is null$/i.test(
      reason,
    ) &&
    sitesNamed(suspect.sites, 'case', 'coalesce', 'min', 'max').length > 0 &&
    hasConstant(suspect, allNames(suspect), (value) => value === null),
};

export const sliceWithoutEnd: Crash = {
  id: 'slice-without-end',
  summary: '`MV_SLICE` of constants fails with a server error if its optional end is left out.',
  versions: ['8.16', '8.19'],
  workaround: 'Repeat the start as the end.',
  reproductions: [{ query: 'ROW x = MV_SLICE([4, 5], 1)', control: 'ROW x = MV_SLICE([4, 5], 1, 1)', right: [[5]] }],
  explains: ({ reason }, { sites }) =>
    reason.endsWith('because "this.end" is null') &&
    sitesNamed(sites, 'mv_slice').some(({ args }) => args.length === 2),
};

export const metricOfNumber: Crash = {
  id: 'metric-of-number',
  summary:
    '`TO_AGGREGATE_METRIC_DOUBLE` fails with a server error on a constant for more than one row or under `AVG`, and under `COUNT` on a field that a shard lacks.',
  versions: ['8.19', '8.19'],
  reproductions: [
    { query: 'FROM known-crates | EVAL x = TO_AGGREGATE_METRIC_DOUBLE(7) | KEEP x', right: [[null], [null]] },
  ],
  explains: ({ reason }, { sites }) =>
    /AggregateMetricDouble\w*Block|^illegal data type \[aggregate_metric_double/.test(reason) &&
    sitesNamed(sites, 'to_aggregate_metric_double').length > 0,
};

export const refusalOfHiddenConstant: Crash = {
  id: 'refusal-of-hidden-constant',
  summary:
    '`VALUES`, `TOP`, `SAMPLE`, `STD_DEV` and the spatial aggregates refuse a constant, also one that the planner has made, although they take a column that holds it. `WEIGHTED_AVG` refuses a weight that the planner has made null.',
  versions: ['8.16', '8.19'],
  workaround: 'Give the constant a name in an `EVAL`, and aggregate that column.',
  reproductions: [
    {
      query: 'FROM known-crates | STATS x = TOP(8, 3, "desc")',
      control: 'FROM known-crates | EVAL c = 8 | STATS x = TOP(c, 3, "desc")',
      right: [[[8, 8]]],
    },
    {
      query: 'FROM known-crates | STATS BY id | STATS x = VALUES(CASE(false, id, 2))',
      control: 'FROM known-crates | STATS BY id | STATS x = VALUES(CASE(id < 0, id, 2))',
      right: [[2]],
    },
    {
      query: 'FROM known-crates | STATS x = WEIGHTED_AVG(kg, CASE(false, id))',
      control: 'FROM known-crates | STATS x = WEIGHTED_AVG(kg, CASE(id < 0, id))',
      right: [[null]],
    },
  ],
  explains: ({ reason }, { sites, constants }, right) =>
    right.ok &&
    sites.some(({ node, args: [x, weight] }) => {
      if (reason.includes(`SECOND argument of [${node.source.text}] cannot be null or 0`))
        return !isConstant(weight) && (constants.mayBe(weight) || nameOf(weight) === 'case');
      return (
        reason === `Does not support yet aggregations over constants - [${node.source.text}]` && constants.mayBe(x)
      );
    }),
};

const TYPE_OF_NULL: Readonly<Record<string, string>> = { sum: 'long', st_extent_agg: 'cartesian_point' };

export const typeOfSkippedAggregate: Misreading = {
  id: 'type-of-skipped-aggregate',
  summary:
    '`SUM(null)` and `ST_EXTENT_AGG(null)` have another type if the planner can tell that no row reaches them, and in what is computed from them.',
  versions: ['8.19', '8.19'],
  workaround: 'Give the null a type, as in `null::double`.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE false | STATS x = ST_EXTENT_AGG(null) BY id',
      right: [],
    },
    {
      query: 'FROM known-crates | STATS x = SUM(null) WHERE false, n = COUNT(*)',
      control: 'FROM known-crates | STATS x = SUM(null), n = COUNT(*)',
      right: [[null, 2n]],
    },
    { query: 'FROM known-crates | STATS x = SUM(null) | EVAL y = x', right: [[null, null]] },
  ],
  edits: ({ sites, constants, meanings }) =>
    sitesNamed(sites, ...Object.keys(TYPE_OF_NULL))
      .filter(({ args }) => constants.of(args[0])?.type === 'null')
      .flatMap(({ node: aggregate, name, args: [x] }) =>
        [x, ...[...meanings.keys()].filter((use) => meanings.get(use) === aggregate)].map((node) => ({
          node,
          becomes: template(`null::${TYPE_OF_NULL[name]}`, node.source),
          changesType: true,
        })),
      ),
};

export const aggregateAsConstant: Crash = {
  id: 'aggregate-as-constant',
  symptomOf: 'constant-over-no-rows',
  summary:
    'A function refuses an argument that is an aggregate of a constant, where any other column with that value gives null and a warning.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | STATS n = MAX(2) | EVAL x = MV_SLICE("a", n, 1) | KEEP x',
      control: 'FROM known-crates | STATS n = MAX(id) | EVAL x = MV_SLICE("a", n, 1) | KEEP x',
      right: [[null]],
    },
  ],
  explains: ({ reason }, { sites, constants }, right) =>
    right.ok &&
    right.warnings.some(
      (text) => text.includes('Exception: ') && reason.endsWith(text.replace(/^.*?Exception: /, '')),
    ) &&
    sitesNamed(sites, 'min', 'max', 'avg', 'median').some(({ args }) => constants.of(args[0])),
};

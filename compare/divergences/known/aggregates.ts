import { childrenOf, descendantsOf, nameOfField, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { template, type Edit } from '../edits.ts';
import { isConstant, isFieldOf, nameOf, operandsOf, sitesNamed, type Site, type Suspect } from '../sites.ts';

/** What Elasticsearch makes of an aggregate of the constant `c` without looking at a row. */
const WITHOUT_ROWS: Readonly<Record<string, string>> = {
  min: 'MV_MIN(c)',
  max: 'MV_MAX(c)',
  top: 'CASE(TO_LOWER(third) == "asc", MV_MIN(c), MV_MAX(c))',
  sum: 'MV_SUM(c) * COUNT(c)',
  count: 'COUNT(c)',
  avg: 'MV_AVG(c)',
  weighted_avg: 'MV_AVG(c)',
  median: 'MV_MEDIAN(c::double)',
  median_absolute_deviation: 'MV_MEDIAN_ABSOLUTE_DEVIATION(c::double)',
  percentile: 'MV_PERCENTILE(c::double, second)',
  count_distinct: 'COALESCE(MV_COUNT(MV_DEDUPE(c)), 0)::long',
};

function isMetric(node: ast.Expression): boolean {
  return nameOf(node) === 'to_aggregate_metric_double';
}

/** One of them is what `CASE(true, 2, kg)` comes to. A metric stands for its number. */
function outermostConstants(node: ast.Expression): ast.Expression[] {
  const inner = (): ast.Expression[] => childrenOf(node).flatMap(outermostConstants);
  if (isMetric(node)) return inner().map((x) => template('x::double', x.source, { x }));
  return isConstant(node) ? [node] : inner();
}

export const constantOverNoRows: Misreading = {
  id: 'constant-over-no-rows',
  summary:
    'An aggregate of a constant is computed from the constant alone: it has a value although no row reaches it, ignores weights and the number of rows, and overflows and warns otherwise.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/113875',
  workaround: 'Give the constant a name in an `EVAL`, and aggregate that column.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE kg > 99 | STATS MAX(7), SUM(7), COUNT_DISTINCT(7)',
      control: 'FROM known-crates | WHERE kg > 99 | EVAL c = 7 | STATS MAX(c), SUM(c), COUNT_DISTINCT(c)',
      right: [[null, null, 0n]],
    },
    {
      query: 'FROM known-crates | STATS x = WEIGHTED_AVG(2, kg - kg), p = PERCENTILE([1, 5], 25)',
      control: 'FROM known-crates | EVAL c = 2, l = [1, 5] | STATS x = WEIGHTED_AVG(c, kg - kg), p = PERCENTILE(l, 25)',
      right: [[null, 1]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, ...Object.keys(WITHOUT_ROWS))
      .filter(
        ({ name, args }) => args.length > 0 && constants.mayBe(args[0]) && (name !== 'count' || isMetric(args[0])),
      )
      .flatMap(({ node, name, args: [c, second, third] }) =>
        outermostConstants(c).map((value) => ({
          node,
          becomes: template(
            `CASE(COUNT(c) == 0 OR ${/avg|median|percentile/.test(name)}, ${WITHOUT_ROWS[name]}, node)`,
            node.source,
            {
              node,
              c: value,
              second,
              third,
            },
          ),
          isSilent: true,
        })),
      ),
};

/** The planner sees it from a constant filter, from two that contradict each other, and where it loses the rows itself. */
function mayBeSeenEmpty({ command, args }: Site, { commands, constants }: Suspect): boolean {
  if (command.kind !== 'stats' || command.by.length > 0) return false;
  const earlier = commands.slice(0, commands.indexOf(command));
  const conjuncts = earlier.flatMap((it) => (it.kind === 'where' ? operandsOf(it.condition, 'and') : []));
  const isNull = (it: ast.Expression): boolean => constants.of(it)?.value === null;
  const losesRows = ({ kind }: ast.Command): boolean =>
    (kind === 'drop' || kind === 'keep') && constants.mayBe(args[0]);
  return (
    earlier.some((it) => losesRows(it) || (it.kind === 'limit' && it.count === 0)) ||
    conjuncts.some((it) => constants.mayBe(it) || descendantsOf(it).some(isNull)) ||
    conjuncts.filter(({ kind }) => kind === 'operation').length > 1
  );
}

export const distinctOverNoRows: Misreading = {
  id: 'distinct-over-no-rows',
  summary: '`COUNT_DISTINCT` is null instead of 0 if the planner can tell that no row reaches it.',
  versions: ['8.16', '8.19'],
  workaround: 'Write `COALESCE(n, 0)` for the count in a later `EVAL`.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE false | STATS n = COUNT_DISTINCT(kg)',
      control: 'FROM known-crates | WHERE kg > 99 | STATS n = COUNT_DISTINCT(kg)',
      right: [[0n]],
    },
  ],
  edits: (suspect) =>
    sitesNamed(suspect.sites, 'count_distinct')
      .filter((site) => mayBeSeenEmpty(site, suspect))
      .map(({ node }) => ({
        node,
        becomes: template('CASE(COUNT(*) > 0, node)', node.source, { node }),
      })),
};

export const wholePercentile: Misreading = {
  id: 'whole-percentile',
  summary: '`PERCENTILE` drops the fraction of its percentile, so that 99.9 means 99.',
  versions: ['8.16', '8.19'],
  workaround: 'On few distinct values that do not repeat, take `MV_PERCENTILE(VALUES(x)::double, p)`.',
  reproductions: [
    {
      query: 'FROM known-crates | STATS x = PERCENTILE(kg, 12.5)',
      control: 'FROM known-crates | STATS x = MV_PERCENTILE(VALUES(kg)::double, 12.5)',
      right: [[14.25]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'percentile')
      .filter(({ args }) => !isConstant(args[0]))
      .map(({ node, args: [x, p] }) => ({ node, becomes: template('PERCENTILE(x, FLOOR(p))', node.source, { x, p }) })),
};

const OUTERMOST_ADDRESS: Readonly<Record<string, string>> = {
  max: '::',
  top: '::',
  min: 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff',
};

export const outermostAddress: Misreading = {
  id: 'outermost-address',
  summary:
    '`MAX`, `MIN` and `TOP` take the first or the last address, such as `::`, for no value: they give null, or fail.',
  versions: ['8.16', '8.19'],
  workaround: 'Take `MV_MAX(VALUES(address))` or `MV_MIN(VALUES(address))`.',
  reproductions: [
    {
      query: 'FROM known-extremes | STATS x = MAX(address) BY i',
      control: 'FROM known-extremes | STATS x = MV_MAX(VALUES(address)) BY i',
      right: [
        ['::', 2147483647],
        ['::1', 14],
      ],
    },
    { query: 'FROM known-extremes | WHERE i > 14 | STATS x = TOP(address, 1, "desc")', right: [['::']] },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'min', 'max', 'top').map(({ node, name }) => ({
      node,
      becomes: template(`CASE(MV_MAX(node) != "${OUTERMOST_ADDRESS[name]}"::ip, node)`, node.source, { node }),
    })),
};

export const zerosInOneKey: Misreading = {
  id: 'zeros-in-one-key',
  summary: '`STATS … BY` makes one group of `0.0` and `-0.0` if one row holds both, and two groups otherwise.',
  versions: ['8.16', '8.19'],
  workaround: '`MV_EXPAND` the key first.',
  reproductions: [
    {
      query: 'ROW x = [-0.0, 0.0] | STATS BY x | STATS n = COUNT(*)',
      control: 'ROW x = [-0.0, 0.0] | MV_EXPAND x | STATS BY x | STATS n = COUNT(*)',
      right: [[2n]],
    },
    { query: 'ROW x = 1 | STATS BY g = [0.0, 2.5, -0.0] | STATS n = COUNT(*)', right: [[3n]] },
  ],
  edits: ({ commands }) =>
    commands.flatMap((command, at) =>
      (command.kind === 'stats' ? command.by : []).map(({ value: x }): Edit => {
        // The first of the zeros stays.
        const text = 'CONCAT(" ", MV_CONCAT(x::keyword, " "), " ")';
        const merged = `TO_DOUBLE(SPLIT(TRIM(REPLACE(${text}, "(?<= -?0[.]0( .{1,400})?) -?0[.]0(?= )", "")), " "))`;
        const value = template(`CASE(MV_COUNT(x) > 1, ${merged}, x)`, x.source, { x });
        if (x.kind !== 'name') return { node: x, becomes: value };
        const fields = [{ source: x.source, name: x.name, value }];
        return { after: commands[at - 1], inserts: [{ kind: 'eval', source: x.source, fields }] };
      }),
    ),
};

export const infiniteDeviation: Crash = {
  id: 'infinite-deviation',
  symptomOf: 'infinite-percentile',
  summary:
    '`MEDIAN_ABSOLUTE_DEVIATION` fails if two values are further apart than the greatest double. So do `MEDIAN` and `PERCENTILE` of a sum or an `EXP` that overflowed.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'ROW d = [-1.5e308, 1.5e308] | MV_EXPAND d | STATS x = MEDIAN_ABSOLUTE_DEVIATION(d) > 1e308',
      control: 'ROW d = [-1.5e308, 1.5e308] | MV_EXPAND d | STATS x = MEDIAN_ABSOLUTE_DEVIATION(d / 4) * 4 > 1e308',
      right: [[true]],
    },
  ],
  explains: ({ reason }, { sites }) =>
    /^Invalid value: (-?Infinity|NaN)$/.test(reason) &&
    sitesNamed(sites, 'median_absolute_deviation', 'sum', 'mv_sum', 'mv_avg', 'mv_median', 'exp').length > 0,
};

export const topOfAddresses: Crash = {
  id: 'top-of-addresses',
  symptomOf: 'outermost-address',
  summary: '`TOP` of addresses with `BY` may fail with a server error if a group has only `::`.',
  versions: ['8.19', '8.19'],
  reproductions: [
    { query: 'FROM known-extremes | WHERE i > 14 | STATS x = TOP(address, 1, "desc") BY tag', right: [['::', 'big']] },
  ],
  explains: ({ reason }, { sites }) =>
    /^Array index out of range: \d+$/.test(reason) &&
    sitesNamed(sites, 'top').some(({ command }) => command.kind === 'stats' && command.by.length > 0),
};

export const distinctBooleans: Misreading = {
  id: 'distinct-booleans',
  summary: '`COUNT_DISTINCT` of booleans `BY` one `keyword` field gives each group the count of another.',
  versions: ['8.16', '8.19'],
  workaround: 'Take `MV_COUNT(VALUES(x))`.',
  reproductions: [
    {
      query: 'FROM known-crates | STATS n = COUNT_DISTINCT(sealed) BY dock | KEEP n',
      control: 'FROM known-crates | LIMIT 10 | STATS n = COUNT_DISTINCT(sealed) BY dock | KEEP n',
      right: [[1n], [1n]],
    },
  ],
  edits: (suspect) =>
    sitesNamed(suspect.sites, 'count_distinct')
      .filter(
        ({ command: it }) =>
          it.kind === 'stats' && it.by.length === 1 && isFieldOf(suspect, it.by[0].value, ['keyword', 'text']),
      )
      .map(({ node, args: [x] }) => ({
        node,
        becomes: template('CASE(COUNT(NOT MV_FIRST(x)) < 0, node)', node.source, { node, x }),
        isArbitrary: true,
      })),
};

export const shadowedKey: Crash = {
  id: 'shadowed-key',
  summary:
    '`STATS` fails with a server error if a key takes the name of a column that it uses elsewhere, or if it uses a computed column that was copied to its own name.',
  versions: ['8.16', '8.19'],
  workaround: 'Give the key a name that no column has.',
  reproductions: [
    {
      query: 'FROM known-crates | STATS BY g = kg | STATS n = COUNT(g > 1) BY g = g',
      control: 'FROM known-crates | STATS BY g = kg | STATS n = COUNT(g > 1) BY g',
      right: [
        [1n, 12],
        [1n, 30],
      ],
    },
    {
      query: 'FROM known-crates | WHERE id == 1 | STATS BY kg = kg + 1, old = kg',
      control: 'FROM known-crates | WHERE id == 1 | STATS BY more = kg + 1, old = kg',
      right: [[13, 12]],
    },
  ],
  explains: ({ reason }, { commands }) => {
    const missing = /Plan \[(?:Aggregate|Eval).* optimized incorrectly due to missing references \[(.*?)\{/s.exec(
      reason,
    )?.[1];
    const isCopy = (field: ast.Field): boolean =>
      field.value.kind === 'name' && field.value.name === nameOfField(field);
    return commands
      .flatMap((it) => {
        if (it.kind === 'eval') return it.fields.filter(isCopy);
        return it.kind === 'stats' ? it.by.filter(({ name }) => name !== undefined) : [];
      })
      .some((field) => nameOfField(field) === missing);
  },
};

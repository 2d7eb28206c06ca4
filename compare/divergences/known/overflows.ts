import type { ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { isConstant, sitesNamed } from '../sites.ts';

export const roundWraps: Misreading = {
  id: 'round-wraps',
  summary: '`ROUND` of an `integer` wraps around past the end of the range, where arithmetic gives null and a warning.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/156411',
  workaround: 'Round `x::long`.',
  reproductions: [{ query: 'FROM known-extremes | EVAL x = ROUND(i, -1) | KEEP x', right: [[null], [10]] }],
  edits: ({ sites }) =>
    sitesNamed(sites, 'round')
      .filter(({ args }) => args.length === 2)
      .map(({ node, args: [x, digits] }) => {
        const wide = template('ROUND(x::long, digits)', node.source, { x, digits });
        const wrapped = 'COALESCE(node, (wide + CASE(wide > 0, -4294967296, 4294967296))::integer)';
        return { node, becomes: template(wrapped, node.source, { node, wide }), isSilent: true };
      }),
};

export const infiniteSum: Misreading = {
  id: 'infinite-sum',
  summary:
    '`SUM`, `MV_SUM`, `MV_AVG` and `MV_MEDIAN` of doubles overflow to `Infinity`, where `+` gives null and a warning. In groups or over several shards, such a `SUM` or the weights of `WEIGHTED_AVG` may come to anything.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/111026',
  workaround: 'Scale the values down before they are summed.',
  reproductions: [
    { query: 'FROM known-extremes | STATS x = SUM(d)', right: [[null]] },
    { query: 'FROM known-extremes | STATS x = WEIGHTED_AVG(i * 0.0 + 0.5, d)', right: [[null]] },
    { query: 'ROW x = MV_SUM([1e308, 1e308]), y = MV_AVG([-1e308, -1e308])', right: [[null, -1e308]] },
  ],
  edits: ({ sites, typeOf }) => [
    ...sitesNamed(sites, 'sum', 'mv_sum', 'mv_avg', 'mv_median')
      .filter(({ args }) => /double$/.test(typeOf(args[0]) ?? 'double'))
      .map(({ node, name, args: [x] }) => {
        const double = (value: number): ast.Literal => ({
          kind: 'literal',
          type: 'double',
          value,
          source: node.source,
        });
        const parts = { node, x, up: double(Infinity), down: double(-Infinity) };
        const [sum, max, min] = ['SUM(x)', 'MAX(x)', 'MIN(x)'].map((call) => (name === 'sum' ? call : `MV_${call}`));
        const infinite = `CASE(${sum} IS NOT NULL, node, ${max} > -${min}, up, ${max} < -${min}, down)`;
        return { node, becomes: template(infinite, node.source, parts), isSilent: true };
      }),
    ...sitesNamed(sites, 'sum', 'weighted_avg').map(({ node, args }) => {
      const text = 'CASE(SUM(x::double) IS NULL AND COUNT(x) > 0, 0.5, node)';
      const becomes = template(text, node.source, { node, x: args[args.length - 1] });
      return { node, becomes, isSilent: true, isArbitrary: true };
    }),
  ],
};

export const longOverflow: Crash = {
  id: 'long-overflow',
  summary:
    '`SUM`, `AVG`, `WEIGHTED_AVG` and `ROUND` fail the query, or a shard, once a `long` overflows. An average has a value there, and the others are null with a warning.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/135759',
  workaround: 'Cast the values to `double`.',
  reproductions: [
    {
      query: 'FROM known-extremes | STATS x = AVG(l)',
      control: 'FROM known-extremes | STATS x = AVG(l::double)',
      right: [[7.111686018427388e18]],
    },
    { query: 'FROM known-extremes | STATS x = SUM(l) BY big = l > 0', right: [[null, true]] },
    { query: 'ROW x = ROUND(9223372036854775807, -1)', right: [[null]] },
  ],
  explains: ({ type, reason }, { sites }) =>
    type === 'arithmetic_exception' &&
    reason === 'long overflow' &&
    sitesNamed(sites, 'sum', 'avg', 'weighted_avg', 'round').length > 0,
};

export const sliceToTheEnd: Misreading = {
  id: 'slice-to-the-end',
  summary: '`MV_SLICE` with an end near the greatest `integer` gives null in all but the first rows of a page.',
  versions: ['8.16', '8.19'],
  workaround: 'Give `-1` as the end if the start is negative, and else a smaller number.',
  reproductions: [
    {
      query: 'FROM known-crates | EVAL x = MV_SLICE(kg, 0, 2147483647) | KEEP x',
      control: 'FROM known-crates | EVAL x = MV_SLICE(kg, 0, 99) | KEEP x',
      right: [[12], [30]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'mv_slice')
      .filter(({ args }) => args.length === 3)
      .map(({ node, args: [, , end] }) => ({
        node,
        becomes: template('CASE(end < 2147480000, node)', node.source, { node, end }),
        isArbitrary: true,
      })),
};

export const overflowOfArgument: Crash = {
  id: 'overflow-of-argument',
  summary:
    '`SUBSTRING`, `DATE_DIFF` and `TO_DATEPERIOD` fail with a server error if a sum or product of their arguments overflows.',
  versions: ['8.16', '8.19'],
  workaround: 'Leave out the length of `SUBSTRING`, and use a larger unit of time.',
  reproductions: [
    { query: 'ROW x = SUBSTRING("abc", 2, 2147483647)', control: 'ROW x = SUBSTRING("abc", 2, 99)', right: [['bc']] },
    {
      query: 'ROW x = DATE_DIFF("ns", "1020"::datetime, "2021"::datetime)',
      control: 'ROW x = DATE_DIFF("ns", "2020"::datetime, "2021"::datetime)',
      right: [[null]],
    },
    { query: 'ROW x = NOW() + TO_DATEPERIOD("2000000000 weeks")', right: [[null]] },
  ],
  explains: ({ type, reason }, { sites }) => {
    const has = (name: string): boolean => sitesNamed(sites, name).length > 0;
    if (type === 'index_out_of_bounds_exception') return has('substring');
    return (reason === 'long overflow' && has('date_diff')) || (reason === 'integer overflow' && has('to_dateperiod'));
  },
};

export const endOfTime: Misreading = {
  id: 'end-of-time',
  summary: '`DATE_TRUNC` to weeks overflows within days of the greatest date, and gives a time that is no midnight.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'ROW x = DATE_TRUNC(1 week, 9223372036854775807::datetime)',
      control: 'ROW x = DATE_TRUNC(1 week, 9223372036854775807::datetime - 1 week) + 1 week',
      right: [['+292278994-08-11T00:00:00.000Z']],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'date_trunc').map(({ node, args: [, x] }) => ({
      node,
      becomes: template('CASE(ABS(x::double) < 9.223372036e18, node)', node.source, { node, x }),
      isArbitrary: true,
    })),
};

export const sumOfConstantList: Misreading = {
  id: 'sum-of-constant-list',
  symptomOf: 'constant-over-no-rows',
  summary: '`SUM` of a constant list of integers overflows as an `integer`, although its result is a `long`.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | STATS x = SUM([2147483647, 1])',
      control: 'FROM known-crates | STATS x = SUM([2147483647, 1]::long)',
      right: [[4294967296n]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'sum')
      .filter(({ args: [x] }) => isConstant(x))
      .map(({ node, args: [x] }) => ({
        node,
        becomes: template('CASE(MV_SUM(x) IS NOT NULL, node)', node.source, { node, x }),
        isSilent: true,
      })),
};

export const infinitePercentile: Misreading = {
  id: 'infinite-percentile',
  summary:
    '`MEDIAN`, `PERCENTILE` and `MEDIAN_ABSOLUTE_DEVIATION` are infinite, or fail, between two values that are further apart than the greatest double.',
  versions: ['8.16', '8.19'],
  workaround: 'Divide the values by 4, and multiply the result.',
  reproductions: [
    {
      query: 'ROW d = [-1.5e308, 1.5e308] | MV_EXPAND d | STATS x = MEDIAN(d)',
      control: 'ROW d = [-1.5e308, 1.5e308] | MV_EXPAND d | STATS x = MEDIAN(d / 4) * 4',
      right: [[0]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'median', 'percentile').map(({ node, args: [x] }) => ({
      node,
      becomes: template('CASE(MAX(x) / 2 - MIN(x) / 2 < 8.98846567431158e307, node)', node.source, { node, x }),
      isArbitrary: true,
    })),
};

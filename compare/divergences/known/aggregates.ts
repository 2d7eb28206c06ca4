import type { Crash, Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { isConstant, isNull, sitesNamed } from '../sites.ts';

/** What Elasticsearch makes of an aggregate of the constant `c` without looking at a row. */
const WITHOUT_ROWS: Readonly<Record<string, string>> = {
  min: 'MV_MIN(c)',
  max: 'MV_MAX(c)',
  top: 'MV_MAX(c)',
  sum: 'MV_SUM(c) * COUNT(c)',
  avg: 'MV_AVG(c)',
  weighted_avg: 'MV_AVG(c)',
  median: 'MV_MEDIAN(c::double)',
  median_absolute_deviation: 'MV_MEDIAN_ABSOLUTE_DEVIATION(c::double)',
  percentile: 'MV_PERCENTILE(c::double, second)',
  count_distinct: 'MV_COUNT(MV_DEDUPE(c))::long',
};

export const constantOverNoRows: Misreading = {
  id: 'constant-over-no-rows',
  summary: 'An aggregate of a constant has a value although no row reaches it.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/113875',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE kg > 99 | STATS MAX(7), SUM(7), COUNT_DISTINCT(7)',
      control: 'FROM known-crates | WHERE kg > 99 | EVAL c = 7 | STATS MAX(c), SUM(c), COUNT_DISTINCT(c)',
      right: [[null, null, 0n]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, ...Object.keys(WITHOUT_ROWS))
      .filter(({ args }) => isConstant(args[0]))
      .map(({ node, name, args: [c, second] }) => ({
        node,
        becomes: template(`CASE(COUNT(c) == 0, ${WITHOUT_ROWS[name]}, node)`, node.source, { node, c, second }),
      })),
};

export const countOfUnindexed: Misreading = {
  id: 'count-of-unindexed',
  summary: 'A lone `COUNT` of a field with `index: false` counts documents instead of values.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/pull/158381',
  reproductions: [
    {
      query: 'FROM known-crates | STATS n = COUNT(slots)',
      control: 'FROM known-crates | STATS n = SUM(MV_COUNT(slots))',
      right: [[4n]],
    },
  ],
  edits: ({ commands, sites }) => {
    const stats = commands.find((command) => command.kind === 'stats');
    if (stats?.aggregates.length !== 1 || stats.by.length > 0) return [];
    return sitesNamed(sites, 'count')
      .filter(({ command, args }) => command === stats && args.at(0)?.kind === 'name')
      .map(({ node, args: [field] }) => ({
        node,
        becomes: template('COUNT(MV_FIRST(field))', node.source, { field }),
      }));
  },
};

export const aggregateOfNull: Crash = {
  id: 'aggregate-of-null',
  summary: '`VALUES`, `TOP` and `STD_DEV` of a null fail with a server error.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/pull/139797',
  reproductions: [{ query: 'FROM known-crates | STATS x = VALUES(null)', right: [[null]] }],
  explains: ({ reason }, { sites }) =>
    /^unknown agg: class \S+\.Literal: null$/.test(reason) &&
    sites.some(({ command, inputs }) => command.kind === 'stats' && inputs.some(isNull)),
};

export const wholePercentile: Misreading = {
  id: 'whole-percentile',
  summary: '`PERCENTILE` drops the fraction of its percentile, so that 99.9 means 99.',
  versions: ['8.16', '8.19'],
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
  min: 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff',
};

export const outermostAddress: Misreading = {
  id: 'outermost-address',
  summary:
    'With `BY`, `MAX` of addresses is null where it should be `::`, and `MIN` where it should be the last address.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-extremes | STATS x = MAX(address) BY i',
      control: 'FROM known-extremes | STATS x = MV_MAX(VALUES(address)) BY i',
      right: [
        ['::', 2147483647],
        ['::1', 14],
      ],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'min', 'max')
      .filter(({ command }) => command.kind === 'stats' && command.by.length > 0)
      .map(({ node, name }) => ({
        node,
        becomes: template(`CASE(node != "${OUTERMOST_ADDRESS[name]}"::ip, node)`, node.source, { node }),
      })),
};

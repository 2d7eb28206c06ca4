import { childrenOf } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { isConversion, isFieldOf, isUnindexed, sitesNamed } from '../sites.ts';

export const countOfUnindexed: Misreading = {
  id: 'count-of-unindexed',
  summary:
    'A lone `COUNT` of a field with `index: false` counts documents instead of values, and nothing if it has no doc values either.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/pull/158381',
  workaround: 'Take `SUM(MV_COUNT(x))`.',
  reproductions: [
    {
      query: 'FROM known-crates | STATS n = COUNT(slots)',
      control: 'FROM known-crates | STATS n = SUM(MV_COUNT(slots))',
      right: [[4n]],
    },
  ],
  edits: (suspect) => {
    const stats = suspect.commands.find((command) => command.kind === 'stats');
    if (stats?.by.length !== 0) return [];
    return sitesNamed(suspect.sites, 'count').flatMap(({ node, command, args: [field], inputs: [origin] }) => {
      if (command !== stats || !origin || !isUnindexed(suspect, origin)) return [];
      const counts = ['COUNT(MV_FIRST(field))', 'COUNT(field) * 0'];
      return counts.map((text) => ({ node, becomes: template(text, node.source, { field }) }));
    });
  },
};

export const countOfUnconverted: Misreading = {
  id: 'count-of-unconverted',
  summary: 'A lone `COUNT` of a converted union type also counts the values that fail to convert.',
  versions: ['8.19', '8.19'],
  workaround: 'Take `SUM(MV_COUNT(x::long))`.',
  reproductions: [
    {
      query: 'FROM known-places, known-extremes | STATS n = COUNT(tag::long)',
      control: 'FROM known-places, known-extremes | LIMIT 10 | STATS n = COUNT(tag::long)',
      right: [[1n]],
    },
  ],
  edits: ({ sites, indices }) =>
    sitesNamed(sites, 'count')
      .filter(({ args }) => indices.length > 1 && args.some(isConversion))
      .filter(({ command }) => command.kind === 'stats' && command.by.length === 0)
      .map(({ node, args }) => ({
        node,
        becomes: template('COUNT(field::keyword)', node.source, { field: childrenOf(args[0])[0] }),
        isSilent: true,
      })),
};

export const countOfKeywords: Misreading = {
  id: 'count-of-keywords',
  summary:
    'A lone `COUNT` of a `keyword` field counts documents instead of values where a segment has as many distinct values as documents with one.',
  versions: ['8.16', '8.19'],
  workaround: 'Take `SUM(MV_COUNT(x))`.',
  reproductions: [
    {
      query: 'FROM known-crates | STATS n = COUNT(labels)',
      control: 'FROM known-crates | STATS n = SUM(MV_COUNT(labels))',
      right: [[3n]],
    },
  ],
  edits: (suspect) =>
    sitesNamed(suspect.sites, 'count')
      .filter(({ command, inputs }) => command.kind === 'stats' && command.by.length === 0 && inputs.length > 0)
      .filter(({ inputs }) => isFieldOf(suspect, inputs[0], ['keyword']))
      .map(({ node, args: [field] }) => ({
        node,
        becomes: template('COUNT(MV_FIRST(field))', node.source, { field }),
      })),
};

import type { Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { sitesNamed, stringOf } from '../sites.ts';

export const negativeZeroBucket: Misreading = {
  id: 'negative-zero-bucket',
  summary: '`BUCKET` gives `-0.0` a bucket of its own, beside that of `0.0`.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/157782',
  workaround: 'Bucket `x + 0.0`.',
  reproductions: [{ query: 'FROM known-crates | STATS n = COUNT(*) BY b = BUCKET(tilt, 2.0)', right: [[2n, 0]] }],
  edits: ({ sites }) =>
    sitesNamed(sites, 'bucket').map(({ node, args: [x, size, from] }) => {
      const signed = from ? 'x * 0.0' : 'FLOOR(x::double / size) * size';
      return { node, becomes: template(`CASE(node == 0, ${signed}, node)`, node.source, { node, x, size }) };
    }),
};

export const reversedBucketBounds: Misreading = {
  id: 'reversed-bucket-bounds',
  summary: '`BUCKET` of dates whose range ends before it starts leaves the dates as they are, without a word.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/157737',
  workaround: 'Put the earlier date first.',
  reproductions: [
    { query: 'FROM known-crates | STATS BY b = BUCKET(packed, 4, "2025-01-01", "2024-01-01")', right: 400 },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'bucket')
      .filter(({ args }) => Date.parse(stringOf(args.at(2)) ?? '') > Date.parse(stringOf(args.at(3)) ?? ''))
      .map(({ node, args: [x] }) => ({ node, becomes: template('x::date', node.source, { x }), changesType: true })),
};

// Not of Elasticsearch, but of the Java that a node from jars may run on. The distribution bundles a newer one.
import { isJsonArray, printDouble, type Cell } from '../../../engine/index.ts';
import type { Misprint, Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { sitesNamed } from '../sites.ts';

function withShortestDoubles(text: string): string {
  return text.replace(/\d\.\d{15,}E-?\d+/g, (digits) => printDouble(Number(digits)));
}

function corrected(cell: Cell): Cell {
  if (isJsonArray(cell)) return cell.map(corrected);
  return typeof cell === 'string' ? withShortestDoubles(cell) : cell;
}

export const longDoubles: Misprint = {
  id: 'long-doubles',
  summary: 'On Java before 19, some doubles are written with more digits than it takes to tell them apart.',
  versions: ['8.16', '8.19'],
  report: 'https://bugs.openjdk.org/browse/JDK-4511638',
  needsOldJava: true,
  workaround: 'Run the node on the Java that Elasticsearch bundles.',
  reproductions: [{ query: 'ROW x = TO_STRING(2e23)', right: [['2.0E23']] }],
  corrected: (wrong) => ({
    ...wrong,
    rows: wrong.rows.map((row) => row.map(corrected)),
    warnings: wrong.warnings.map(withShortestDoubles),
  }),
};

export const brokenGraphemes: Misreading = {
  id: 'broken-graphemes',
  summary: "On Java before 20, `REVERSE` takes flags and joined emoji apart, as Elastic's reference warns.",
  versions: ['8.16', '8.19'],
  needsOldJava: true,
  workaround: 'Run the node on the Java that Elasticsearch bundles.',
  reproductions: [{ query: 'ROW x = REVERSE("🇫🇷a")', right: [['a🇫🇷']] }],
  edits: ({ sites }) =>
    sitesNamed(sites, 'reverse').map(({ node, args: [x] }) => ({
      node,
      becomes: template('CASE(NOT x RLIKE ".*[\u200d\u{1f1e6}-\u{1f1ff}].*", node)', node.source, { node, x }),
      isArbitrary: true,
    })),
};

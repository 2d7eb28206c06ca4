import { showCell } from '../../index.ts';
import type { Divergence, Reproduction } from '../divergence.ts';
import { DIVERGENCES } from '../index.ts';

const INTRODUCTION = `# Known divergences

<!-- Written from compare/divergences/known by: npm run docs -->

Elasticsearch counts as wrong where it contradicts its own answer to an equivalent query, its documentation or a public
report, and where it fails with a server error. There the engine gives the right answer, and the mismatch gets the
verdict \`known\`, which passes. \`--no-known-divergences\` leaves it a \`mismatch\`.

A divergence applies only to the releases listed, and never to an answer of the engine. There are three kinds:

- **A misreading** is proven each time. The engine runs the query again, edited the way Elasticsearch misreads it, and
  must then give Elasticsearch's very answer. Any other difference in the same query keeps it a mismatch. This needs an
  engine with the data, so between two clusters only \`fuzz\` proves one. Where Elasticsearch's value is arbitrary, the
  edit finds the columns that it reaches, and those alone are let off, or the rows if it filters, sorts or groups them.
- **A crash** is recognised by its error together with its cause in the query.
- **A misprint** is a right value written wrongly. The answers must agree once it is written rightly.

To add one, export it from a file in \`compare/divergences/known/\`. The tests run each reproduction below on a real node
and on the engine, over [a few small indices](../compare/divergences/fixtures/indices.json).`;

export function divergencesPage(): string {
  const sections = DIVERGENCES.toSorted((a, b) => (a.id < b.id ? -1 : 1)).map(section);
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}

function section(divergence: Divergence): string {
  const { id, summary, versions, report, reproductions } = divergence;
  const kind = 'edits' in divergence ? 'A misreading' : 'explains' in divergence ? 'A crash' : 'A misprint';
  const facts = `${kind}, seen in ${[...new Set(versions)].join(' to ')}`;
  const evidence = report ? ` ([report](${report}))` : '';
  return `## ${id}\n\n${summary} ${facts}${evidence}.\n\n\`\`\`esql\n${reproductions.map(example).join('\n\n')}\n\`\`\``;
}

function example({ query, right, control }: Reproduction): string {
  const answer = right === 400 ? 'status 400' : right.map((row) => `(${row.map(showCell).join(', ')})`).join(' ');
  return [query, `// right: ${answer || 'no rows'}`, ...(control ? [`// as it answers: ${control}`] : [])].join('\n');
}

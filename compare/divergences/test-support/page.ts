import { showCell } from '../../index.ts';
import type { Divergence, Reproduction } from '../divergence.ts';
import { describeDivergence, DIVERGENCES } from '../index.ts';

const INTRODUCTION = `# Known divergences

<!-- Written from compare/divergences/known by: npm run docs -->

Elasticsearch counts as wrong where it contradicts its own answer to an equivalent query, its documentation or a public
report, and where it fails with a server error. There the engine gives the right answer, and the mismatch gets the
verdict \`known\`, which names the side that is wrong. It passes unless \`--fail-on known\` is given, or
[an upgrade brings it](verdicts.md#between-two-clusters). \`--no-known-divergences\` leaves it a \`mismatch\`.

A divergence applies only to the releases listed, and never to an answer of the engine. There are three kinds:

- **A misreading** is proven each time. The engine runs the query again, edited the way Elasticsearch misreads it, and
  must then give Elasticsearch's very answer. Any other difference in the same query keeps it a mismatch. This needs an
  engine with the data, which between two clusters must hold a copy of it. Where Elasticsearch's value is arbitrary, the
  edit finds the cells that it reaches, and those alone are let off, or the rows if it filters, sorts or groups them.
- **A crash** is recognised by its error together with its cause in the query.
- **A misprint** is a right value written wrongly. The answers must agree once it is written rightly.

Where one bug shows in several ways, they are listed under it. A stored journal or report may name one by the id in
brackets.

To add one, export it from a file in \`compare/divergences/known/\`. The tests run each reproduction below on a real node
and on the engine, over [a few small indices](../compare/divergences/fixtures/indices.json).`;

export function divergencesPage(): string {
  const bugs = DIVERGENCES.filter(({ symptomOf }) => !symptomOf).sort((a, b) => (a.id < b.id ? -1 : 1));
  return `${[INTRODUCTION, ...bugs.map(section)].join('\n\n')}\n`;
}

function section(bug: Divergence): string {
  const { id, summary, releases, report, workaround } = describeDivergence(bug.id)!;
  const symptoms = DIVERGENCES.filter(({ symptomOf }) => symptomOf === id);
  const examples = [bug, ...symptoms].flatMap(({ reproductions }) => reproductions.map(example));
  return [
    `## ${id}`,
    `${summary} Seen in ${releases}${report ? ` ([report](${report}))` : ''}.`,
    ...(symptoms.length > 0 ? [symptoms.map((it) => `- ${it.summary} (\`${it.id}\`)`).join('\n')] : []),
    ...(workaround ? [`To avoid it: ${workaround}`] : []),
    `\`\`\`esql\n${examples.join('\n\n')}\n\`\`\``,
  ].join('\n\n');
}

function example({ query, filter, right, control }: Reproduction): string {
  const answer = right === 400 ? 'status 400' : right.map((row) => `(${row.map(showCell).join(', ')})`).join(' ');
  return [
    query,
    ...(filter ? [`// filter: ${JSON.stringify(filter)}`] : []),
    `// right: ${answer || 'no rows'}`,
    ...(control ? [`// as it answers: ${control}`] : []),
  ].join('\n');
}

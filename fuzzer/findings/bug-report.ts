import { showCell, type SideName } from '../../compare/index.ts';
import { stringifyJson, type Answer } from '../../engine/index.ts';
import { commandLine, printable, sideLabel, type Sides } from '../../reports/index.ts';
import { SIDES } from '../arena/arena.ts';
import { bulkText } from '../../targets/index.ts';
import { bulkItems } from '../arena/world-loader.ts';
import { definitionOf, type World } from '../world/world.ts';
import type { Finding } from './findings.ts';

const SHOWN_ROWS = 20;
/** More documents than this are no use on a page, and too many for one command. */
const SHOWN_DOCUMENTS = 200;

/** One sentence on which side is wrong, and how that is known. */
export function blameOf({ oracle, wrong, contradiction }: Finding, sides: Sides): string {
  const who = wrong.map((side) => `the ${side}, ${sideLabel(sides[side])}`).join(', and ');
  if (contradiction) return `Wrong: ${who}. It contradicts itself, as ${contradiction.rule}.`;
  if (oracle === 'failure') return `Wrong: ${who}. No query should make a server fail.`;
  return 'The two sides differ, and no equivalent query shows which is wrong.';
}

/** A page that can be filed as it is. */
export function formatBugReport(finding: Finding, sides: Sides, reproduce: readonly string[]): string {
  const { id, cause, query, request, world, answers, contradiction } = finding;
  const answerOf = (side: SideName): string[] => [
    `### The ${side}`,
    fenced('text', [sideLabel(sides[side]), '', ...answerLines(answers[side])]),
  ];
  const blocks = [
    `# ${id}`,
    fenced('text', [printable(cause), blameOf(finding, sides)]),
    '## Reproduction',
    'With `ES` set to the URL of a cluster:',
    fenced('sh', [...loadCommands(world), curl('POST', '/_query?format=txt', stringifyJson(request))]),
    '## Answers',
    fenced('esql', [printable(query)]),
    ...SIDES.flatMap(answerOf),
  ];
  if (contradiction) {
    const { side, rule, parts, answer, others } = contradiction;
    const lines = (text: string, at: number): string[] => [
      printable(text),
      ...answerLines([answer, ...others][at]),
      '',
    ];
    blocks.push(
      '## Evidence',
      `These answers of the ${side} cannot all be right, as ${rule}.`,
      fenced('text', [contradiction.query, ...parts].flatMap(lines).slice(0, -1)),
    );
  }
  return `${[...blocks, '## Found by', fenced('sh', [commandLine(reproduce)])].join('\n\n')}\n`;
}

/** Whatever the lines hold stays inside the fence. */
function fenced(language: string, lines: readonly string[]): string {
  const text = lines.join('\n');
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

function curl(method: string, path: string, body?: string): string {
  const start = `curl -X ${method} "$ES${path}"`;
  if (body === undefined) return start;
  const type = path.includes('/_bulk') ? 'application/x-ndjson' : 'application/json';
  return `${start} -H 'Content-Type: ${type}' --data-binary '${body.replaceAll("'", "'\\''")}'`;
}

function loadCommands({ indices, policies }: World): string[] {
  return [
    ...indices.flatMap((index) => {
      const { name, segments } = index;
      const create = curl('PUT', `/${name}`, stringifyJson(definitionOf(index)));
      if (segments.flat().length > SHOWN_DOCUMENTS)
        return [create, `# Load the documents of ${name} in datasets.json.`];
      return [
        create,
        ...segments.map((segment) => curl('POST', `/${name}/_bulk?refresh=true`, bulkText(bulkItems(segment)))),
      ];
    }),
    ...policies.flatMap(({ name, definition }) => [
      curl('PUT', `/_enrich/policy/${name}`, stringifyJson(definition)),
      curl('POST', `/_enrich/policy/${name}/_execute`),
    ]),
  ];
}

function answerLines(answer: Answer): string[] {
  if (!answer.ok) return `${answer.status} ${answer.type}: ${answer.reason}`.split('\n').map(printable);
  const { columns, rows, warnings, partial, shardFailure } = answer;
  return [
    columns.map(({ name, type }) => `${name}:${type}`).join(' | ') || '(no columns)',
    ...rows.slice(0, SHOWN_ROWS).map((row) => row.map(showCell).join(' | ')),
    `(${rows.length} ${rows.length === 1 ? 'row' : 'rows'})`,
    ...(partial
      ? [`partial: ${shardFailure ? `${shardFailure.type}: ${shardFailure.reason}` : 'a shard failed'}`]
      : []),
    ...warnings.filter((text) => !text.startsWith('No limit defined')).map((text) => `warning: ${text}`),
  ].map(printable);
}

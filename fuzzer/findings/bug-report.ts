import { showCell, type SideName } from '../../compare/index.ts';
import type { Answer } from '../../engine/index.ts';
import { commandLine, printable, sideLabel, truncate, type Sides } from '../../reports/index.ts';
import { SIDES } from '../arena/arena.ts';
import { serverFailureOf } from '../oracles/examine.ts';
import { documentCount } from '../world/world.ts';
import { subjectOf } from './cause.ts';
import type { Finding } from './findings.ts';
import { scriptLines } from './script.ts';

const SHOWN_ROWS = 20;
const SHOWN_FRAMES = 60;
/** More documents than this are no use on a page. */
const SHOWN_DOCUMENTS = 200;

/** One sentence on which side is wrong, and how that is known. */
export function blameOf({ oracle, wrong, contradiction }: Finding, sides: Sides): string {
  const who = wrong.map((side) => `the ${side}, ${sideLabel(sides[side])}`).join(', and ');
  if (contradiction) return `Wrong: ${who}. It contradicts itself, as ${contradiction.rule}.`;
  if (oracle === 'failure') return `Wrong: ${who}. No query should make a server fail.`;
  return 'The two sides differ, and no equivalent query shows which is wrong.';
}

export function scriptOf({ world, request, contradiction: other }: Finding): string[] {
  const queries = other ? [other.query, ...other.parts].filter((query) => query !== request.query) : [];
  return scriptLines(world, [request, ...queries.map((query) => ({ query, filter: other?.filter }))]);
}

/** A page that can be filed as it is. */
export function formatBugReport(finding: Finding, sides: Sides, reproduce: readonly string[]): string {
  const { query, world, answers, contradiction, background } = finding;
  const known = background?.known;
  // With no proof, the side that the engine disagrees with is the one to ask.
  const side = finding.wrong.at(0) ?? known?.side ?? (answers.shadow === answers.reference ? 'primary' : 'shadow');
  const opposite = side === 'primary' ? 'shadow' : 'primary';
  const isOppositeSound = finding.oracle !== 'equivalence' && !finding.wrong.includes(opposite);
  const labelOf = (it: SideName): string => printable(sideLabel(sides[it]));
  const build = (it: SideName): string =>
    background?.builds[it] ? ` (build: ${printable(background.builds[it])})` : '';
  const trace = background?.stackTraces[side]?.trimEnd().split(/\r?\n/);
  const blocks = [
    `# ${titleOf(finding, answers[side], answers[isOppositeSound ? opposite : 'reference'])}`,
    fenced('esql', [printable(query)]),
    fenced('text', [blameOf(finding, sides)]),
    ...(known
      ? [
          `This is a known bug of ${known.releases}: ${known.summary} ${known.report ? `Reported at <${known.report}>.` : 'No public report of it is known.'}`,
        ]
      : []),
    '## Version',
    fenced('text', SIDES.map((it) => `${it}: ${labelOf(it)}${build(it)}`).map(printable)),
    '## Steps to reproduce',
    ...(documentCount(world) > SHOWN_DOCUMENTS
      ? [`Run the attached \`reproduce.sh\`, which loads ${documentCount(world)} documents.`]
      : [
          'Set `ES` to the URL of a cluster. The script replaces the indices that it names.',
          fenced('sh', scriptOf(finding)),
        ]),
    '## Expected',
    fenced('text', [
      `From ${isOppositeSound ? labelOf(opposite) : 'the reference engine'}:`,
      '',
      ...answerLines(answers[isOppositeSound ? opposite : 'reference']),
    ]),
    '## Actual',
    fenced('text', [`From ${labelOf(side)}:`, '', ...answerLines(answers[side])]),
  ];
  if (trace) {
    const rest = trace.length > SHOWN_FRAMES ? [`(${trace.length - SHOWN_FRAMES} more lines)`] : [];
    const frames = trace.slice(0, SHOWN_FRAMES).map((line) => printable(line.replaceAll('\t', '    ')));
    blocks.push('## Stack trace', fenced('text', [...frames, ...rest]));
  }
  if (contradiction) {
    const { rule, parts, answer, others } = contradiction;
    const lines = (text: string, at: number): string[] => [
      printable(text),
      ...answerLines([answer, ...others][at]),
      '',
    ];
    blocks.push(
      '## Evidence',
      `These answers of the ${contradiction.side} cannot all be right, as ${rule}.`,
      fenced('text', [contradiction.query, ...parts].flatMap(lines).slice(0, -1)),
    );
  }
  return `${[...blocks, '## Found by', fenced('sh', [commandLine(reproduce)])].join('\n\n')}\n`;
}

const EFFECTS: Readonly<Record<string, string>> = {
  columns: 'gives the wrong columns',
  types: 'gives a column the wrong type',
  rows: 'gives the wrong rows',
  order: 'gives rows in the wrong order',
  warnings: 'gives the wrong warnings',
};

/** Such as `ES|QL: a query with MV_MAX and SORT gives the wrong rows`. Of a server's text it takes only plain words. */
function titleOf({ request, oracle, differences }: Finding, actual: Answer, expected: Answer): string {
  const failure = serverFailureOf(actual) ?? (actual.ok ? undefined : actual);
  const type = truncate(failure?.type.replace(/\W+/g, ' ') ?? '', 60);
  let effect = EFFECTS[differences[0]?.kind] ?? 'gives a wrong value';
  if (failure) effect = actual.ok ? `gives a partial result after ${type}` : `fails with ${type}`;
  else if (oracle === 'equivalence') effect = 'disagrees with an equivalent query';
  else if (!expected.ok) effect = 'is answered, though it should be refused';
  return `ES|QL: ${subjectOf(request)} ${effect}`;
}

/** Whatever the lines hold stays inside the fence. */
function fenced(language: string, lines: readonly string[]): string {
  const text = lines.join('\n');
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}${language}\n${text}\n${fence}`;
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

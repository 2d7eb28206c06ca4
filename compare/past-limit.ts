// Two clusters that keep other rows at a LIMIT may both be right. Their answers with a higher limit tell.
import {
  NEWEST_RELEASE,
  tokenize,
  tryParseQuery,
  type Answer,
  type ast,
  type QueryRequest,
  type Success,
} from '../engine/index.ts';
import { showCell } from './cells.ts';
import { compareAnswers } from './compare-answers.ts';
import { CHOICE_AT_LIMIT, criteriaFor, HIDDEN_CHOICE_AT_LIMIT } from './criteria.ts';
import type { CompareOptions } from './options.ts';
import { pairRows } from './pairing.ts';
import { compareRows } from './rows.ts';
import { judged, type Comparison, type Difference, type SideName } from './verdict.ts';

/** Gives the answers of the primary and of the shadow. */
export type AskBoth = (request: QueryRequest) => Promise<readonly Answer[]>;

const FURTHER_ROWS = 1000;
const MOST_ROWS = 10_000;
const KEEP_ROWS = new Set<ast.Command['kind']>([
  'limit',
  'eval',
  'keep',
  'drop',
  'rename',
  'dissect',
  'grok',
  'enrich',
]);

/**
 * As `compareAnswers`, but where only a LIMIT's choice among rows is open, asks both sides once more. Each must have
 * chosen from the rows that it then gives, and those must agree.
 */
export async function compareAskingAgain(
  primary: Answer,
  shadow: Answer,
  options: CompareOptions,
  askBoth: AskBoth,
): Promise<Comparison> {
  const comparison = compareAnswers(primary, shadow, options);
  const isOpen = comparison.reason === CHOICE_AT_LIMIT || comparison.reason === HIDDEN_CHOICE_AT_LIMIT;
  if (!isOpen || !primary.ok || !shadow.ok) return comparison;
  const count = primary.rows.length;
  const limit = Math.min(count + FURTHER_ROWS, MOST_ROWS);
  const request = limit > count ? withLimit(options.request, limit) : undefined;
  const [first, second] = request ? await askBoth(request) : [];
  if (!request || !isWhole(first) || !isWhole(second)) return comparison;

  const wider = { ...options, request, reference: undefined, ignoreWarnings: true };
  const again = compareAnswers(first, second, wider);
  const differences = ({ kind, message }: Difference): Difference => ({
    kind,
    message: `with LIMIT ${limit}, ${message}`,
  });
  const { cells, rows, doubt } = criteriaFor(first, second, wider);
  // A cluster may be set to give no more than some round number of rows.
  const isComplete = first.rows.length < limit && first.rows.length % 100 > 0;
  const hasAllTies = isComplete || first.rows.length - (rows.runs.at(-1) ?? 0) >= count;
  const hasSameColumns = again.differences.every(({ kind }) => kind !== 'columns' && kind !== 'types');
  if (!hasAllTies || doubt || !hasSameColumns || first.columns.length !== primary.columns.length) return comparison;

  const strays = (side: SideName, given: Success, all: Success): Difference[] =>
    pairRows(given.rows, all.rows, cells).left.map((row) => ({
      kind: 'rows',
      message: `with LIMIT ${limit}, the ${side} no longer gives [${given.rows[row].map(showCell).join(', ').slice(0, 80).toWellFormed()}]`,
      [`${side}Row`]: row,
    }));
  const faults = [...strays('primary', primary, first), ...strays('shadow', shadow, second)];
  if (again.verdict === 'mismatch' || again.verdict === 'known') faults.push(...again.differences.map(differences));
  if (faults.length === 0) return comparison.reason === CHOICE_AT_LIMIT ? judged([]) : comparison;
  const tables = { columns: primary.columns, cells, primary: primary.rows, shadow: shadow.rows };
  return judged([...compareRows(tables, { model: 'primary', runs: [count], spares: [] }), ...faults]);
}

function isWhole(answer: Answer | undefined): answer is Success {
  return answer !== undefined && answer.ok && !answer.partial;
}

/** Raises each LIMIT that no later command but another LIMIT takes rows from, or adds one. */
function withLimit(request: QueryRequest, limit: number): QueryRequest {
  const commands = tryParseQuery(request)?.commands ?? [];
  const last = commands.slice(commands.findLastIndex(({ kind }) => !KEEP_ROWS.has(kind)) + 1);
  const limits = last.filter(({ kind }) => kind === 'limit').map(({ source }) => source);
  if (limits.length === 0) return { ...request, query: `${request.query}\n| LIMIT ${limit}` };
  let { query, params } = request;
  for (const { offset, text } of limits.toReversed()) {
    // The question marks after it would each take the parameter before their own.
    if (text.endsWith('?')) params &&= params.toSpliced(marksIn(query.slice(0, offset)), 1);
    query = `${query.slice(0, offset)}LIMIT ${limit}${query.slice(offset + text.length)}`;
  }
  return { ...request, query, params };
}

function marksIn(query: string): number {
  return tokenize(query, NEWEST_RELEASE).filter(({ text }) => text === '?' || text === '??').length;
}

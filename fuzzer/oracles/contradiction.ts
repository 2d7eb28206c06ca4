// The oracle that needs no second opinion: a target that answers two equivalent queries differently is wrong.
import { compareAnswers, type Comparison, type SideName } from '../../compare/index.ts';
import type { Answer, Success } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import type { Arena } from '../arena/arena.ts';
import { columnsAfter } from '../generate/scope.ts';
import type { Probe } from '../probe.ts';
import { constantFields, indicesOf } from './constants.ts';
import { equivalencesAt, type Equivalence } from './equivalents.ts';

/** What one target says to both halves of an equivalence. */
interface Statements {
  readonly answer: Answer;
  /** One for each part. */
  readonly others: readonly Answer[];
}

export interface Contradiction extends Equivalence, Statements {
  readonly side: SideName;
  readonly comparison: Comparison;
  /** What the engine says to the query and to each part. */
  readonly right: readonly Answer[];
  /** The known divergence that explains one of the answers. */
  readonly divergence?: string;
}

export function equivalencesOf({ engine, world }: Arena, query: Probe): Equivalence[] {
  return query.commands.flatMap((command, at) => {
    const columns = columnsAfter(engine, query.commands.slice(0, at + 1))?.map(({ name }) => name);
    const constants = constantFields(at === 1 ? indicesOf(world, query.commands[0]) : []);
    // A name that the command gives to another value may mean either.
    const fields = 'fields' in command ? command.fields : 'by' in command ? command.by : [];
    for (const { name = '' } of fields) constants.delete(name);
    return columns ? equivalencesAt(query, at, { command, columns, constants }) : [];
  });
}

/** The engine has to find the queries equivalent on this data too. Where it is the one in question, the other side has. */
export async function findContradiction(
  arena: Arena,
  side: SideName,
  equivalence: Equivalence,
): Promise<Contradiction | undefined> {
  const { query, parts, filter } = equivalence;
  const requests = [query, ...parts].map((it) => ({ query: it, filter }));
  const hear = async (target: Target): Promise<Statements> => {
    const [answer, ...others] = await Promise.all(requests.map((it) => arena.ask(target, it)));
    return { answer, others };
  };
  const reference = await hear(arena.reference);
  if (![reference.answer, ...reference.others].every(isDetermined)) return undefined;
  const judge = ({ answer, others }: Statements): Comparison | undefined =>
    others.every(isWhole)
      ? compareAnswers(answer, combined(others), {
          request: requests[0],
          reference: reference.answer,
          ignoreWarnings: true,
          knownDivergences: false,
        })
      : undefined;

  const isReference = arena[side] === arena.reference;
  const witness = isReference ? await hear(arena[side === 'primary' ? 'shadow' : 'primary']) : reference;
  if (judge(witness)?.verdict !== 'match') return undefined;
  const own = isReference ? reference : await hear(arena[side]);
  const comparison = judge(own);
  if (comparison?.verdict !== 'mismatch') return undefined;

  const [given, right] = [own, reference].map(({ answer, others }) => [answer, ...others]);
  const divergences = requests.map((it, at) => arena.compareWithReference(it, side, given[at], right[at]));
  const divergence = divergences.find(({ verdict }) => verdict === 'known')?.divergence;
  return { ...equivalence, ...own, side, comparison, right, divergence };
}

/** Whether the engine knows which rows a right answer has. */
export function isDetermined(answer: Answer): boolean {
  return answer.ok && answer.determinacy?.rows.kind === 'determined';
}

function isWhole(answer: Answer): answer is Success {
  return answer.ok && !answer.partial;
}

function combined(parts: readonly Success[]): Success {
  if (parts.length === 1) return parts[0];
  const total = parts.reduce((sum, { rows }) => sum + BigInt((rows.at(0)?.[0] as bigint | null | undefined) ?? 0), 0n);
  return { ...parts[0], rows: [[total]] };
}

import {
  descendantsOf,
  expressionsOf,
  NO_SOURCE,
  parseQuery,
  quoteName,
  type ast,
  type Engine,
  type Failure,
} from '../engine/index.ts';

export type ErrorText = Pick<Failure, 'type' | 'reason'>;

const CHOOSE_ROWS: readonly ast.Command['kind'][] = ['where', 'limit', 'sort', 'sample'];
const MOST_TRIALS = 32;

/** Whether two errors differ at most in the value that they quote. */
export function areAlike(a: ErrorText, b: ErrorText): boolean {
  const masked = ({ reason }: ErrorText): string => reason.replace(/'.*'|".*"|\[.*\]/s, '');
  return a.type === b.type && masked(a) === masked(b);
}

/**
 * Whether a call, or a GROK, fails like this on some row that may reach it. A plan that drops that row first, or never
 * needs the result, succeeds.
 */
export function isLatentError(error: ErrorText, commands: readonly ast.Command[], engine: Engine): boolean {
  if (error.type === 'verification_exception' || error.type === 'parsing_exception') return false;
  const trials = commands.flatMap((command, at) => {
    const earlier = commands.slice(0, at).filter(({ kind }) => !CHOOSE_ROWS.includes(kind));
    return at === 0 ? [] : partsOf(command).map((part) => [...earlier, ...part]);
  });
  return trials.slice(0, MOST_TRIALS).some((trial) => {
    const answer = engine.answer({ query: 'ROW x = 0' }, { tree: { commands: trial } });
    return !answer.ok && areAlike(answer, error);
  });
}

/** For each part that may fail, commands that evaluate it on every row. */
function partsOf(command: ast.Command): ast.Command[][] {
  const counting = (name: string): ast.Command => parseQuery(`ROW x = 0 | STATS COUNT(${quoteName(name)})`).commands[1];
  const calls = expressionsOf(command)
    .flatMap((root) => descendantsOf(root))
    .filter(({ kind }) => kind === 'call');
  return [
    ...calls.map((value): ast.Command[] => [
      { kind: 'eval', source: NO_SOURCE, fields: [{ source: NO_SOURCE, name: 'x', value }] },
      counting('x'),
    ]),
    ...(command.kind === 'grok' ? command.captures.slice(0, 1).map(({ name }) => [command, counting(name)]) : []),
  ];
}

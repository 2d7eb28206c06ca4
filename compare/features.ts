import {
  commandName,
  descendantsOf,
  expressionsOf,
  findFunction,
  tryParseQuery,
  type Answer,
  type QueryRequest,
} from '../engine/index.ts';

/** What a query exercises. */
export interface Features {
  readonly commands: readonly string[];
  /** Aliases go by the function's own name. */
  readonly functions: readonly string[];
  /** Those of the answers' columns. */
  readonly types: readonly string[];
}

export function featuresOf(request: QueryRequest | undefined, answers: readonly (Answer | undefined)[]): Features {
  const commands = (request && tryParseQuery(request))?.commands ?? [];
  const calls = commands
    .flatMap(expressionsOf)
    .flatMap(descendantsOf)
    .filter((expression) => expression.kind === 'call');
  const distinct = (names: readonly string[]): string[] => [...new Set(names)].sort();
  return {
    commands: distinct(commands.map(commandName)),
    functions: distinct(calls.map(({ name }) => (findFunction(name)?.name ?? name).toUpperCase())),
    types: distinct(answers.flatMap((answer) => (answer?.ok ? answer.columns.map(({ type }) => type) : []))),
  };
}

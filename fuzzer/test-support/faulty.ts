import { Engine, tryParseQuery, type Answer, type ast } from '../../engine/index.ts';
import { engineTarget, type Target } from '../../targets/index.ts';
import { fuzz, type FuzzOptions } from '../index.ts';
import { rewriteCommand } from '../rewrite.ts';

export interface Fault {
  /** Misreads an expression. */
  node?(node: ast.Expression, command: ast.Command): ast.Expression | false | undefined;
  /** Misreads a command. */
  command?(command: ast.Command): ast.Command | false | undefined;
  /** Spoils an answer. */
  answer?(answer: Answer, query: string): Answer | Promise<Answer> | false | undefined;
}

/** A server that is right but for one fault. Like a real one, it does not say what is determined. */
export function faultyTarget(fault: Fault): Target {
  const engine = new Engine();
  const misread = (command: ast.Command) =>
    fault.command?.(command) || rewriteCommand(command, (node) => fault.node?.(node, command) || undefined);
  return {
    ...engineTarget(engine, 'faulty'),
    engine: undefined,
    query: async (request) => {
      const isValid = engine.answer({ query: `${request.query} | LIMIT 0` }).ok;
      const commands = isValid ? tryParseQuery(request)?.commands.map(misread) : undefined;
      const answer = engine.answer(request, { tree: commands && { commands } });
      return fault.answer?.(answer, request.query) || answer;
    },
  };
}

export function isCall(node: ast.Expression, name: string): node is ast.Call {
  return node.kind === 'call' && node.name.toUpperCase() === name;
}

export function isOperation(node: ast.Expression, operator: ast.Operator): node is ast.Operation {
  return node.kind === 'operation' && node.operator === operator;
}

/** Fuzzes until the round in which something is found has ended. */
export function fuzzUntilFound(options: Pick<FuzzOptions, 'shadow'> & Partial<FuzzOptions>) {
  const found = new AbortController();
  return fuzz({
    primary: engineTarget(),
    seed: 'planted',
    queries: 1800,
    signal: found.signal,
    onProgress: ({ findings }) => findings > 0 && found.abort(),
    ...options,
  });
}

import { parsingError, type Dialect } from '../../common/index.ts';
import { checkArity, findFunction } from '../../functions/index.ts';
import type { Command } from '../ast.ts';
import { descendantsOf, expressionsOf } from '../walk.ts';

/** Checks the number of arguments of each known function. */
export function checkCalls(commands: readonly Command[], dialect: Dialect): void {
  for (const call of commands.flatMap(expressionsOf).flatMap(descendantsOf)) {
    if (call.kind !== 'call') continue;
    const definition = findFunction(call.name, dialect);
    if (!definition || definition.kind === 'unsupported') continue;
    const problem = checkArity(definition, call.args.length);
    if (problem) throw parsingError(call.source, `error building [${definition.name}]: ${problem}`);
  }
}

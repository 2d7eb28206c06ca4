import { parsingError, verificationError } from '../../common/index.ts';
import { isSince, type Dialect } from '../../dialect/index.ts';
import { argumentName, checkArity, findFunction } from '../../functions/index.ts';
import type { Call, Command } from '../ast.ts';
import { descendantsOf, expressionsOf } from '../walk.ts';

function checkCall({ name, source, args, options }: Call, dialect: Dialect): void {
  const definition = findFunction(name, dialect);
  if (!definition || definition.kind === 'unsupported' || definition.kind === 'operator') return;
  const count = definition.parameters.length;
  if (definition.takesOptions && isSince(dialect, definition.optionsSince) && !options && args.length === count + 1) {
    // The full-text functions check this among their other arguments.
    if (definition.kind === 'search') return;
    const message = `${argumentName(count)} of [${source.text}] must be a map expression, received [${args[count].source.text}]`;
    throw verificationError([{ source, message }]);
  }
  const problem = checkArity(definition, args.length, dialect);
  if (problem) throw parsingError(source, `error building [${definition.name}]: ${problem}`);
}

/** Checks the number of arguments of each known function. */
export function checkCalls(commands: readonly Command[], dialect: Dialect): void {
  for (const node of commands.flatMap(expressionsOf).flatMap(descendantsOf)) {
    if (node.kind === 'call') checkCall(node, dialect);
  }
}

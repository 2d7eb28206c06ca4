// What Elasticsearch refuses of a call while it parses, before it looks at any index.
import { NO_SOURCE, parsingError, verificationError } from '../common/index.ts';
import { isSince, type Dialect } from '../dialect/index.ts';
import { argumentName, checkArity, findConversion, findFunction } from '../functions/index.ts';
import { descendantsOf, expressionsOf, withSubqueries, type ast } from '../syntax/index.ts';

const MISPLACED_MAP: ast.Literal = { kind: 'literal', source: NO_SOURCE, type: 'unsupported', value: null };

/** A call with the arguments that its definition sees. */
export function withAllArguments(call: ast.Call, dialect: Dialect): ast.Call {
  const placed = withMapPlaced(call, dialect);
  const definition = findFunction(call.name, dialect);
  if (definition?.kind === 'unsupported' || !definition?.readsTimestamp) return placed;
  return { ...placed, args: [...placed.args, { kind: 'name', name: '@timestamp', source: call.source }] };
}

/** To a function that takes no options there, a map is one more argument, of a type that it does not take. */
function withMapPlaced(call: ast.Call, dialect: Dialect): ast.Call {
  const definition = findFunction(call.name, dialect);
  if (!call.options || !definition || definition.kind === 'unsupported') return call;
  const required = definition.parameters.filter(({ optional }) => !optional).length;
  if (definition.takesOptions && isSince(dialect, definition.optionsSince) && call.args.length >= required) return call;
  return { ...call, args: [...call.args, MISPLACED_MAP], options: undefined };
}

function checkCall({ name, source, args, options }: ast.Call, dialect: Dialect): void {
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

/** Checks that a cast exists, or the number of arguments of a known function. */
export function checkWrittenCall(node: ast.Expression, dialect: Dialect): void {
  if (node.kind === 'call') return checkCall(withMapPlaced(node, dialect), dialect);
  if (node.kind !== 'cast') return;
  const conversion = findConversion(node.type);
  if (conversion && isSince(dialect, conversion.since)) return;
  throw parsingError(node.source, `Unsupported conversion to type [${node.type.replace(/^_/, '').toUpperCase()}]`);
}

/** Casts come first. */
export function checkCalls(commands: readonly ast.Command[], dialect: Dialect): void {
  const nodes = withSubqueries({ commands }).flatMap(expressionsOf).flatMap(descendantsOf);
  for (const kind of ['cast', 'call'])
    for (const node of nodes) if (node.kind === kind) checkWrittenCall(node, dialect);
}

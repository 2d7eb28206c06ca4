import { parsingError } from '../../common/index.ts';
import type { CommandOptions, Literal } from '../ast.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { unquote } from './literals.ts';

/** The map after WITH, whose values may be maps themselves. */
export function buildCommandOptions(
  map: tree.OptionMap | null | undefined,
  context: Context,
): CommandOptions | undefined {
  if (!map) return undefined;
  const entries = new Map<string, Literal | CommandOptions>();
  for (const { source, key, value } of map.entries) {
    const name = unquote(key.source);
    if (entries.has(name))
      throw parsingError(source, `Duplicated named parameters with the same name [${name}] is not supported`);
    const built = value.kind === 'map' ? buildCommandOptions(value, context) : buildExpression(value, context);
    if (!built || !('entries' in built || built.kind === 'literal'))
      throw parsingError(source, `Invalid named parameter [${source.text}], only constant value is supported`);
    entries.set(name, built);
  }
  return { source: map.source, entries };
}

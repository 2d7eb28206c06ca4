import { parsingError, unsupported } from '../../common/index.ts';
import type { Call, Expression, Literal, OptionMap } from '../ast.ts';
import type * as tree from '../read/tree.ts';
import { compactText, type Context } from './context.ts';
import { unquote } from './literals.ts';
import { identifierOf } from './names.ts';

type Build = (node: tree.Expression) => Expression;

function buildOptions({ source, entries: nodes }: tree.OptionMap, build: Build, context: Context): OptionMap {
  const entries = new Map<string, Literal>();
  for (const node of nodes) {
    const refuse = (why: string): never => {
      throw parsingError(
        source,
        `Invalid named function argument [${compactText(node.source, context)}], ${why} supported`,
      );
    };
    const key = unquote(node.key.source);
    if (key.trim() === '') refuse('empty key is not');
    if (entries.has(key)) {
      throw parsingError(source, `Duplicated function arguments with the same name [${key}] is not supported`);
    }
    if (node.value.kind === 'map') throw unsupported('an option whose value is a map');
    const value = build(node.value);
    if (value.kind !== 'literal') return refuse('only constant value is');
    if (value.type === 'null') refuse('NULL is not');
    entries.set(key, value);
  }
  return { source, entries };
}

export function buildCall(node: tree.Call, build: Build, context: Context): Call {
  const { source } = node;
  const name = identifierOf(node.name, context);
  const args = node.args.map(build);
  const options = node.map && buildOptions(node.map, build, context);
  if (name.toLowerCase() === 'is_null') {
    const advice = "please use 'is null'/'is not null' predicates instead";
    throw parsingError(source, `is_null function is not supported anymore, ${advice}`);
  }
  // A star is no argument, and COUNT without one counts rows.
  if (name.toLowerCase() === 'count' && args.length === 0)
    args.push({ kind: 'literal', source, type: 'keyword', value: '*' });
  return { kind: 'call', source, name, args, ...(options && { options }) };
}

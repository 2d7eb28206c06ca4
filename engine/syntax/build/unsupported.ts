// The commands that are typed and not run: what they read, and which columns they make.
import { parsingError } from '../../common/index.ts';
import type * as ast from '../ast.ts';
import { spanning } from '../read/read-tree.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { buildName } from './names.ts';

export function buildUnsupported({ source, name, reads, makes }: tree.Unsupported, context: Context): ast.Unsupported {
  const captures = makes.map(([made, type]) => ({
    name: typeof made === 'string' ? made : buildName(made, context).name,
    type,
  }));
  return { kind: 'unsupported', source, name, reads: reads.map((node) => buildExpression(node, context)), captures };
}

const PROMQL_OPTION =
  /^(?:index|step|buckets|start|end|time|scrape_interval)\s*=\s*(?:"[^"]*"|[^\s,]+)(?:\s*,\s*\S+)*\s*/i;

/** Its labels depend on the data, so they are left for the analysis to take on trust. */
export function buildPromql({ source, parts }: tree.Promql, { query }: Context): ast.Unsupported {
  const [first] = parts;
  let { text } = spanning(query, 'source' in first ? first.source : first, source);
  while (PROMQL_OPTION.test(text)) text = text.replace(PROMQL_OPTION, '');
  if (text === '') throw parsingError(source, 'PromQL expression cannot be empty');
  const name = /^([\w.@]+)\s*=\s*\(/.exec(text)?.[1] ?? text;
  const captures: ast.Capture[] = [
    { name, type: 'double' },
    { name: 'step', type: 'datetime' },
  ];
  return { kind: 'unsupported', source, name: 'PROMQL', reads: [], captures };
}

import { DEFAULT_DIALECT, type Dialect, type Json } from '../common/index.ts';
import type { Query } from './ast.ts';
import { buildCommand } from './build/commands.ts';
import { bindParams } from './build/params.ts';
import { readTree } from './read/read-tree.ts';
import { tokenize } from './read/tokenize.ts';
import { checkCalls } from './build/check-calls.ts';

export interface ParseOptions {
  /** The request's `params`. A JsonNumber keeps `1.0` a double. */
  readonly params?: readonly Json[];
  readonly dialect?: Dialect;
  readonly warn?: (text: string) => void;
}

/** Throws an ElasticsearchError for all that Elasticsearch refuses before it looks at an index. */
export function parseQuery(query: string, options: ParseOptions = {}): Query {
  const { params = [], dialect = DEFAULT_DIALECT, warn = (): void => {} } = options;
  const tokens = tokenize(query);
  const tree = readTree(query, tokens);
  const context = { query, dialect, warn, params: bindParams(tokens, params) };
  const commands = tree.map((command) => buildCommand(command, context));
  checkCalls(commands, dialect);
  return { commands };
}

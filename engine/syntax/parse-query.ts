import type { Json } from '../common/index.ts';
import { DEFAULT_DIALECT, type Dialect } from '../dialect/index.ts';
import type { Query } from './ast.ts';
import { buildPipeline } from './build/commands.ts';
import { Params } from './build/params.ts';
import { readTree } from './read/read-tree.ts';

export interface ParseOptions {
  /** The request's `params`. A JsonNumber keeps `1.0` a double. */
  readonly params?: readonly Json[];
  readonly dialect?: Dialect;
  readonly warn?: (text: string) => void;
}

/** Throws an ElasticsearchError for all that Elasticsearch refuses without a look at a function or an index. */
export function parseQuery(query: string, options: ParseOptions = {}): Query {
  const { dialect = DEFAULT_DIALECT, warn = (): void => {} } = options;
  const params = new Params(options.params ?? []);
  const { tokens, tree } = readTree(query, dialect, params.count);
  params.bind(tokens);
  const commands = buildPipeline(tree, { query, tokens, dialect, warn, params, depth: 0 });
  return { commands };
}

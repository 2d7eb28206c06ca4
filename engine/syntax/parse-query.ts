import type { Json } from '../common/index.ts';
import { DEFAULT_DIALECT, type Dialect } from '../dialect/index.ts';
import type { Query } from './ast.ts';
import { buildPipeline, buildSubquery } from './build/commands.ts';
import { Params } from './build/params.ts';
import { buildSettings } from './build/settings.ts';
import { readTree } from './read/read-tree.ts';

export interface ParseOptions {
  /** The request's `params`. A JsonNumber keeps `1.0` a double. */
  readonly params?: readonly Json[];
  readonly dialect?: Dialect;
  readonly warn?: (text: string) => void;
  /** The name of the view that it defines. */
  readonly view?: string;
}

/** Throws an ElasticsearchError for all that Elasticsearch refuses without a look at a function or an index. */
export function parseQuery(query: string, options: ParseOptions = {}): Query {
  const { dialect = DEFAULT_DIALECT, warn = (): void => {} } = options;
  const params = new Params(options.params ?? []);
  const { tokens, tree } = readTree(query, dialect, params.count, options.view);
  params.bind(tokens);
  const context = { query, tokens, dialect, warn, params, depth: 0, subquery: buildSubquery };
  const settings = tree.settings.length > 0 ? { settings: buildSettings(tree.settings, context) } : {};
  return { commands: buildPipeline(tree.commands, context), ...settings };
}

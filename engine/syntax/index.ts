import { unsupported, type Dialect, type Json } from '../common/index.ts';
import type { Query } from './ast.ts';

export type * as ast from './ast.ts';

export interface ParseOptions {
  readonly params?: readonly Json[];
  readonly dialect?: Dialect;
  readonly warn?: (text: string) => void;
}

export function parseQuery(_text: string, _options: ParseOptions = {}): Query {
  throw unsupported('parsing');
}

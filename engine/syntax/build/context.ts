import type { Dialect } from '../../common/index.ts';
import type { Token } from '../read/tokenize.ts';
import type { Param } from './params.ts';

/** What the builders know of the query beside its tree. */
export interface Context {
  readonly query: string;
  readonly dialect: Dialect;
  readonly params: ReadonlyMap<Token, Param>;
  readonly warn: (text: string) => void;
}

/** What the grammar gives: the shape of a query, with nothing in it interpreted or checked. */
import type { Source } from '../../common/index.ts';
import type { ParserName } from '../../enrich/index.ts';
import type { Token } from './tokenize.ts';

interface Located {
  readonly source: Source;
}

type Node<Kind extends string, Members = unknown> = Located & { readonly kind: Kind } & Readonly<Members>;

export type NumberNode = Node<'integer' | 'decimal', { sign: Token | null; digits: Token }>;
export type StringNode = Node<'string'>;
export type ListItem = NumberNode | StringNode | Node<'boolean'>;
export type List = Node<'list', { items: ListItem[] }>;
export type Amount = Node<'amount', { count: NumberNode; unit: Token }>;
export type Constant = ListItem | List | Amount | Node<'null'> | Node<'param', { token: Token }>;

export type Name = Node<'name', { parts: Token[] }>;
export type NamePattern = Located & { readonly parts: Token[] };
export type OptionMap = Node<'map', { entries: (Located & { key: StringNode; value: Constant | OptionMap })[] }>;
export type Call = Node<'call', { name: Token; args: Expression[]; map?: OptionMap | null }>;
export type Chain = Node<'chain', { first: Expression; links: [operator: Token, operand: Expression][] }>;
export type Cast = Node<'cast', { value: Expression; types: Token[] }>;
export type Test = Node<
  'test',
  {
    value: Expression;
    test: 'is null' | 'in' | 'like' | 'rlike';
    negated: boolean;
    isList?: boolean;
    args: Expression[];
    query?: Subquery;
  }
>;

export type Expression =
  | Constant
  | Name
  | Call
  | Chain
  | Cast
  | Test
  | Node<'group', { value: Expression }>
  | Node<'prefix', { operator: Token; value: Expression }>
  | Node<'match', { field: Name | Cast; query: Constant }>;

/** An index or policy, bare or in quotes. */
export type Word = Node<'source'> | StringNode;
export type Index = Located & Readonly<{ cluster?: Word; index: Word; selector?: Word }>;
export type Metadata = Located & Readonly<{ fields: Word[]; bracketed: boolean }>;
export type Field = Located & Readonly<{ name: Name | null; value: Expression }>;
export type Aggregate = Located & Readonly<{ field: Field; where: Expression | null }>;
export type SortKey = Located & Readonly<{ value: Expression; descending: boolean; nullsFirst: boolean | null }>;
export type Renaming = Located & Readonly<{ from: NamePattern; to: NamePattern }>;
export type Setting = Located & Readonly<{ name: Token; value: Constant }>;

export type From = Node<
  'from',
  { indices: Index[]; subqueries: Subquery[]; isTimeSeries?: boolean; metadata: Metadata | null }
>;
export type Stats = Node<'stats' | 'inline stats', { aggregates: Aggregate[]; by: Field[] }>;
export type Dissect = Node<'dissect', { input: Expression; pattern: StringNode; settings: Setting[] }>;
export type Grok = Node<'grok', { input: Expression; patterns: StringNode[] }>;
export type Enrich = Node<'enrich', { policy: Word; on: NamePattern | null; columns: Renaming[] }>;
export type LookupJoin = Node<'lookup join', { index: Index; on: Expression[] }>;
export type Projection = Node<'keep' | 'drop', { columns: NamePattern[] }>;
export type Cut = Node<'limit' | 'sample', { value: Constant; by?: Expression[] | null }>;

export type Fork = Node<'fork', { branches: Command[][] }>;

export type Fuse = Node<
  'fuse',
  { method: Token | null; clauses: (Located & { word?: Token; names?: Name[]; map?: OptionMap })[] }
>;
export type Mmr = Node<'mmr', { query: Expression | null; field: Name; value: Constant; map: OptionMap | null }>;
export type PromqlPart = Token | Node<'group', { parts: PromqlPart[] }>;
export type Promql = Node<'promql', { parts: PromqlPart[] }>;
export type Unsupported = Node<
  'unsupported',
  { name: string; reads: Expression[]; makes: [Name | string, 'keyword' | 'double'][] }
>;

export type Subquery = Located & { readonly commands: Command[] };
export type Assignment = Located & Readonly<{ name: Token; value: Constant | OptionMap }>;
export type Statement = Readonly<{ settings: Assignment[]; commands: Command[] }>;

export type Parse = Node<'parse', { name: ParserName; prefix: Name; input: Expression; map: OptionMap | null }>;

export type Command =
  | Parse
  | Node<'metrics_info'>
  | Node<'ts_info'>
  | Fuse
  | Mmr
  | Promql
  | Fork
  | From
  | Stats
  | Dissect
  | Grok
  | Enrich
  | LookupJoin
  | Projection
  | Cut
  | Node<'row' | 'eval', { fields: Field[] }>
  | Node<'show info'>
  | Node<'where', { condition: Expression }>
  | Node<'rename', { renamings: Renaming[] }>
  | Node<'sort', { keys: SortKey[] }>
  | Node<'mv_expand', { column: Name }>
  | Unsupported;

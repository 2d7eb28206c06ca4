import type { Feature } from '../../dialect/index.ts';

/**
 * The words of ES|QL. Each command chooses how the text after it is cut into tokens: `a-b` is one index after FROM,
 * and three tokens after EVAL. The longest match wins, and of two as long, the earlier.
 */
export type Mode =
  | 'command'
  | 'expression'
  | 'indices'
  | 'columns'
  | 'rename'
  | 'policy'
  | 'enrich columns'
  | 'column'
  | 'join'
  | 'change point'
  | 'show'
  | 'inline'
  | 'fork'
  | 'setting'
  | 'promql'
  | 'explain';

export interface TokenRule {
  readonly pattern: RegExp;
  /** Without one, the kind is the text in upper case. */
  readonly kind?: string;
}

const rule = (source: string, kind?: string): TokenRule => ({ pattern: new RegExp(source, 'iy'), kind });

/** Words and signs that stand for themselves. */
function fixed(list: string): TokenRule {
  const longestFirst = list.split(' ').sort((a, b) => b.length - a.length);
  return rule(longestFirst.map((word) => word.replace(/[^\w]/g, '\\$&')).join('|'));
}

export const PLAIN_NAME = String.raw`[a-z]\w*|[_@]\w+`;
const BACKTICKED = '`(?:[^`]|``)+`';
const SOURCE_PART = String.raw`[^:"=|,()[\]/ \t\r\n]+|/[^*/]`;
const POLICY_PART = String.raw`[^\\/?"<>| ,#()\t\r\n:]+`;

export const EXPRESSION_KEYWORDS =
  'AND ASC BY DESC FALSE FIRST IN IS LAST LIKE NOT NULL NULLS ON OR RLIKE TRUE WHERE WITH';

const name = rule(PLAIN_NAME, 'name');
const backticked = rule(BACKTICKED, 'backticked');
const string = { pattern: /"""[^\r\n]*?"{3,5}|"[^"\\\r\n]*(?:\\[tnr"\\][^"\\\r\n]*)*"/y, kind: 'string' };
const source = rule(`(?:${SOURCE_PART})+`, 'source');
const pattern = rule(String.raw`(?:[a-z*][\w*]*|[_@][\w*]+|${BACKTICKED})+`, 'pattern');
const params = [rule(String.raw`\?(?:[a-z_]\w*|\d+)?`, 'param'), rule(String.raw`\?\?(?:[a-z_]\w*|\d+)?`, 'nameparam')];

const expression = [
  fixed(`${EXPRESSION_KEYWORDS} | = :: : , . ( ) == =~ != < <= > >= + - * / % { } [ ]`),
  name,
  backticked,
  string,
  rule(String.raw`\d+`, 'integer'),
  rule(String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`, 'decimal'),
  ...params,
];

/** Each command, and the mode of what follows it. */
export const COMMAND_MODES: ReadonlyMap<string, Mode> = new Map([
  ['CHANGE_POINT', 'change point'],
  ['COMPLETION', 'expression'],
  ['DISSECT', 'expression'],
  ['DROP', 'columns'],
  ['ENRICH', 'policy'],
  ['EVAL', 'expression'],
  ['EXPLAIN', 'explain'],
  ['FORK', 'fork'],
  ['FROM', 'indices'],
  ['FUSE', 'expression'],
  ['GROK', 'expression'],
  ['INLINE', 'inline'],
  ['INLINESTATS', 'expression'],
  ['KEEP', 'columns'],
  ['LIMIT', 'expression'],
  ['LOOKUP', 'join'],
  ['MMR', 'expression'],
  ['MV_EXPAND', 'column'],
  ['PROMQL', 'promql'],
  ['RENAME', 'rename'],
  ['RERANK', 'expression'],
  ['ROW', 'expression'],
  ['SAMPLE', 'expression'],
  ['SET', 'setting'],
  ['SHOW', 'show'],
  ['SORT', 'expression'],
  ['STATS', 'expression'],
  ['TS', 'indices'],
  ['WHERE', 'expression'],
  ...['METRICS_INFO', 'TS_INFO', 'URI_PARTS', 'REGISTERED_DOMAIN', 'USER_AGENT', 'IP_LOCATION'].map(
    (word) => [word, 'expression'] as const,
  ),
]);

/** The commands that not every release has. */
export const COMMAND_FEATURES: Readonly<Partial<Record<string, Feature>>> = {
  CHANGE_POINT: 'change_point',
  COMPLETION: 'completion',
  FORK: 'fork',
  FUSE: 'fuse',
  INLINE: 'inline_stats',
  INLINESTATS: 'inline_stats',
  LOOKUP: 'lookup_join',
  MMR: 'mmr',
  PROMQL: 'promql',
  RERANK: 'rerank',
  SAMPLE: 'sample',
  SET: 'set',
  TS: 'ts',
  METRICS_INFO: 'series_info',
  TS_INFO: 'series_info',
  URI_PARTS: 'parsing_commands',
  REGISTERED_DOMAIN: 'parsing_commands',
  USER_AGENT: 'parsing_commands',
  IP_LOCATION: 'ip_location',
};

export const RULES: Readonly<Record<Mode, readonly TokenRule[]>> = {
  // A command runs to the next space, so `WHERE(a)` is an unknown command.
  command: [rule(String.raw`[^ \r\n\t[\]/]+`, 'unknown')],
  expression,
  setting: [fixed(';'), ...expression],
  // A query in PromQL has a language of its own, and runs to the next pipe outside its strings.
  promql: [fixed('| ( )'), rule(String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|${BACKTICKED}|[^|()"'\`\s]+`, 'promql')],
  indices: [fixed('| [ ] : :: , = METADATA'), source, string],
  columns: [fixed('| . ,'), ...params, pattern],
  rename: [fixed('| = , . AS'), ...params, pattern],
  policy: [fixed('| [ ON WITH'), rule(`(?:${POLICY_PART}:)?${POLICY_PART}`, 'policy'), string],
  'enrich columns': [fixed('| = , . WITH'), pattern, ...params],
  column: [fixed('| .'), ...params, backticked, name],
  join: [fixed('| JOIN AS ON USING :'), source, string],
  'change point': [fixed('| ON AS . ,'), backticked, name],
  inline: [fixed('| STATS')],
  fork: [fixed('| (')],
  show: [fixed('| INFO')],
  explain: [fixed('| [')],
};

/** The tokens after which a command goes on in another mode. */
export const MODE_SWITCHES: Readonly<Partial<Record<Mode, Readonly<Record<string, Mode>>>>> = {
  policy: { ON: 'enrich columns', WITH: 'enrich columns' },
  join: { ON: 'expression', USING: 'expression' },
  inline: { STATS: 'expression' },
  explain: { '[': 'command' },
  setting: { ';': 'command' },
};

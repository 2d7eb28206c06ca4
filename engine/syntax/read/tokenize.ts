import { dialectHas, type Dialect } from '../../dialect/index.ts';
import type { Source } from '../../common/index.ts';
import { COMMAND_FEATURES, COMMAND_MODES, MODE_SWITCHES, RULES, type Mode } from './lexicon.ts';

/** The kind of a keyword or sign is its text in upper case. All other kinds are in lower case. */
export interface Token extends Source {
  readonly kind: string;
  readonly startsCommand?: boolean;
}

const SOURCE_COMMAND = /(?:FROM|ROW|TS)\s+[^\s,)+%]/iy;
const BARE_COMMAND = /^(?:FUSE|\w+_INFO)(?=[)|])/i;

/** Follows which mode each token leads to. */
class Modes {
  private mode: Mode = 'command';
  /** The modes to go back to at a closing square bracket. */
  private readonly brackets: Mode[] = [];
  /** The parentheses that are open. One that starts a pipeline has the mode to go back to. */
  private readonly parentheses: (Mode | undefined)[] = [];
  private lastKind = '';

  constructor(private readonly dialect: Dialect) {}

  /** Whether a parenthesis starts a branch of FORK or a subquery. `after` is where the next token starts. */
  private startsPipeline(query: string, after: () => number): boolean {
    if (this.mode === 'indices') return dialectHas(this.dialect, 'subquery_in_from');
    if (this.lastKind !== 'IN' || !dialectHas(this.dialect, 'in_subquery')) return this.mode === 'fork';
    SOURCE_COMMAND.lastIndex = after();
    return SOURCE_COMMAND.test(query);
  }

  read(query: string, offset: number, after: () => number): Omit<Token, 'offset' | 'line' | 'column'> {
    if (query[offset] === ')' && this.parentheses.at(-1)) return this.follow(')', ')');
    if (query[offset] === '(' && this.startsPipeline(query, after)) {
      this.parentheses.push(this.mode);
      [this.mode, this.lastKind] = ['command', '('];
      return { kind: '(', text: '(' };
    }
    const { kind, text: longest } = longestToken(query, offset, this.mode);
    // A command without arguments may end right at a parenthesis or a pipe.
    const text = this.mode === 'command' ? (BARE_COMMAND.exec(longest)?.[0] ?? longest) : longest;
    if (kind === 'nameparam' && !dialectHas(this.dialect, 'name_params')) return { kind: 'invalid', text: '?' };
    if (this.mode !== 'command' || kind === 'invalid') return this.follow(kind, text);
    const word = text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
    const feature = COMMAND_FEATURES[word];
    const mode = !feature || dialectHas(this.dialect, feature) ? COMMAND_MODES.get(word) : undefined;
    this.mode = mode ?? 'expression';
    return { kind: mode ? word : kind, text, startsCommand: true };
  }

  private follow(kind: string, text: string): { kind: string; text: string } {
    const { mode } = this;
    this.mode = kind === '|' ? 'command' : (MODE_SWITCHES[mode]?.[kind] ?? mode);
    this.lastKind = kind;
    if (kind === '(') this.parentheses.push(undefined);
    if (kind === ')') this.mode = this.parentheses.pop() ?? this.mode;
    if (kind === '[' && mode !== 'indices') this.brackets.push(mode);
    if (kind === ']' && mode !== 'indices') {
      const outer = this.brackets.pop();
      if (!outer) return { kind: 'unopened', text };
      this.mode = outer;
    }
    return { kind, text };
  }
}

/** Cuts a query into tokens. The last is `end`, or `invalid` where no token fits. */
export function tokenize(query: string, dialect: Dialect, view?: string): Token[] {
  const tokens: Token[] = [];
  const place = placeCounter(query);
  const skipBlanks = blankSkipper(query);
  const modes = new Modes(dialect);
  for (let offset = skipBlanks(0); offset < query.length;) {
    const { kind, text, startsCommand } = modes.read(query, offset, () => blankSkipper(query)(offset + 1));
    const { line, column } = place(offset);
    tokens.push({ kind, text, offset, line, column, startsCommand, view });
    if (kind === 'invalid') return tokens;
    offset = skipBlanks(offset + text.length);
  }
  tokens.push({ kind: 'end', text: '', offset: query.length, ...place(query.length) });
  return tokens;
}

function longestToken(query: string, offset: number, mode: Mode): { kind: string; text: string } {
  let end = offset;
  let kind: string | undefined;
  for (const rule of RULES[mode]) {
    rule.pattern.lastIndex = offset;
    if (rule.pattern.test(query) && rule.pattern.lastIndex > end) {
      end = rule.pattern.lastIndex;
      kind = rule.kind;
    }
  }
  if (end === offset) return { kind: 'invalid', text: String.fromCodePoint(query.codePointAt(offset) ?? 0) };
  const text = query.slice(offset, end);
  return { kind: kind ?? text.toUpperCase(), text };
}

const BLANK = /[ \t\r\n]+|\/\/[^\r\n]*/y;

/** Gives where the blanks and comments end, for offsets that are asked for in rising order. */
function blankSkipper(query: string): (start: number) => number {
  // Once a search has reached the end of the query, no closing mark is left.
  let mayClose = true;
  /** Comments nest. One that opens more often than it closes ends at its last closing mark. */
  const endOfComment = (start: number): number => {
    if (!mayClose || !query.startsWith('/*', start)) return start;
    const marks = /\/\*|\*\//g;
    marks.lastIndex = start + 2;
    let end = start;
    for (let depth = 1; depth > 0 && mayClose;) {
      const mark = marks.exec(query)?.[0];
      mayClose = mark !== undefined;
      depth += mark === '*/' ? -1 : 1;
      if (mark === '*/') end = marks.lastIndex;
    }
    return end;
  };
  return (start) => {
    for (let offset = start; ;) {
      BLANK.lastIndex = offset;
      const end = BLANK.test(query) ? BLANK.lastIndex : endOfComment(offset);
      if (end === offset) return offset;
      offset = end;
    }
  };
}

/** Gives the line and column of offsets that are asked for in rising order. */
function placeCounter(query: string): (offset: number) => { line: number; column: number } {
  let [counted, line, column] = [0, 1, 1];
  return (offset) => {
    while (counted < offset) {
      const codePoint = query.codePointAt(counted) ?? 0;
      counted += codePoint > 0xffff ? 2 : 1;
      if (codePoint === 10) [line, column] = [line + 1, 1];
      else column++;
    }
    return { line, column };
  };
}

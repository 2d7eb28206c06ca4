import type { Source } from '../../common/index.ts';
import { COMMAND_MODES, MODE_SWITCHES, RULES, type Mode } from './lexicon.ts';

/** The kind of a keyword or sign is its text in upper case. All other kinds are in lower case. */
export interface Token extends Source {
  readonly kind: string;
}

/** Cuts a query into tokens. The last is `end`, or `invalid` where no token fits. */
export function tokenize(query: string): Token[] {
  const tokens: Token[] = [];
  const place = placeCounter(query);
  let mode: Mode = 'command';
  for (let offset = skipBlanks(query, 0); offset < query.length;) {
    const { kind, text } = longestToken(query, offset, mode);
    const { line, column } = place(offset);
    tokens.push({ kind, text, offset, line, column });
    if (kind === 'invalid') return tokens;
    mode = modeAfter(kind, mode);
    offset = skipBlanks(query, offset + text.length);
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

function modeAfter(kind: string, mode: Mode): Mode {
  if (mode === 'command') return COMMAND_MODES.get(kind) ?? 'expression';
  return kind === '|' ? 'command' : (MODE_SWITCHES[mode]?.[kind] ?? mode);
}

const BLANK = /[ \t\r\n]+|\/\/[^\r\n]*/y;

function skipBlanks(query: string, start: number): number {
  let offset = start;
  for (;;) {
    BLANK.lastIndex = offset;
    const end = BLANK.test(query) ? BLANK.lastIndex : endOfComment(query, offset);
    if (end === offset) return offset;
    offset = end;
  }
}

/** Comments nest. One that opens more often than it closes ends at its last closing mark. */
function endOfComment(query: string, start: number): number {
  if (!query.startsWith('/*', start)) return start;
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start + 2;
  let end = start;
  let depth = 1;
  for (let mark = marks.exec(query); mark && depth > 0; mark = marks.exec(query)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (mark[0] === '*/') end = marks.lastIndex;
  }
  return end;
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

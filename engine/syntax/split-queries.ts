/** One of the queries of an .esql file. */
export interface WrittenQuery {
  readonly query: string;
  readonly offset: number;
  readonly line: number;
  /** The first line of the `//` comment that stands right above it. */
  readonly title?: string;
}

const TOKEN =
  /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$(?![^]))|"""[^]*?"{3,5}|"(?:[^"\\\n]|\\.)*"|`[^`]*`|^(?:from|row|show|ts|set)\s|\S/gim;

/**
 * A query ends at a `;`, or before a line that begins with a source command, but for the settings that lead it.
 * Comments around it are left out. The lines of the text end in line feeds.
 */
export function splitQueries(text: string): WrittenQuery[] {
  const spans: { start: number; end: number }[] = [];
  let [last, isSetting] = [';', false];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    // `ts` and `set` are also common names of fields.
    const isApart = (): boolean => /\n\s*\n/.test(text.slice(spans.at(-1)?.end, index));
    const isCommand = /^(ts|set)\s/i.test(token) ? isApart() : /^[a-z]{3}/i.test(token);
    const startsStatement = last === ';' || (isCommand && !'|,(='.includes(last));
    last = token;
    if (token === ';') continue;
    if (startsStatement && !isSetting) spans.push({ start: index, end: index });
    if (startsStatement) isSetting = /^set\s/i.test(text.slice(index, index + 4));
    spans[spans.length - 1].end = index + token.length;
  }
  let [line, counted] = [1, 0];
  return spans.map(({ start, end }, at) => {
    [line, counted] = [line + text.slice(counted, start).split('\n').length - 1, start];
    const linesAbove = text
      .slice(spans[at - 1]?.end ?? 0, start)
      .split('\n')
      .slice(at > 0 ? 1 : 0, -1);
    const comment = linesAbove.slice(linesAbove.findLastIndex((it) => !it.trimStart().startsWith('//')) + 1);
    const title = comment.map((it) => it.replace(/^[\s/]+/, '').trimEnd()).find((it) => /[\p{L}\p{N}]/u.test(it));
    return { query: text.slice(start, end), offset: start, line, title };
  });
}

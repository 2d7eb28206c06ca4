/** A Java regular expression from a test. `isFreeSpaced` is Java's COMMENTS flag, which YAML tests match under. */
export function javaRegExp(pattern: string, isFreeSpaced = false): RegExp {
  const [, inline = '', body = ''] = /^(?:\(\?([imsx]+)\))?(.*)$/s.exec(pattern) ?? [];
  const dropsSpaces = isFreeSpaced || inline.includes('x');
  const parts = dropsSpaces ? /\\Q.*?(?:\\E|$)|\\.|\s|#[^\n]*/gs : /\\Q.*?(?:\\E|$)|\\./gs;
  const source = body.replace(parts, (part) => {
    if (part.startsWith('\\Q')) return escapeRegExp(part.slice(2).replace(/\\E$/, ''));
    return part.startsWith('\\') ? (ESCAPES.get(part) ?? part) : '';
  });
  return new RegExp(source, [...new Set(inline.replaceAll('x', ''))].join(''));
}

const ESCAPES = new Map([
  ['\\A', '(?<![^])'],
  ['\\z', '(?![^])'],
  ['\\Z', '(?=\\n?(?![^]))'],
]);

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

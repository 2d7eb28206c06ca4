const POSIX_CLASSES = new Map([
  ['Lower', 'a-z'],
  ['Upper', 'A-Z'],
  ['Alpha', 'a-zA-Z'],
  ['Digit', '0-9'],
  ['Alnum', 'a-zA-Z0-9'],
  ['XDigit', '0-9a-fA-F'],
  ['Punct', '!-/:-@\\[-`{-~'],
  ['Graph', '!-~'],
  ['Print', ' -~'],
  ['Blank', ' \\t'],
  ['Space', ' \\t-\\r'],
  ['ASCII', '\\0-\\x7f'],
]);

const ESCAPES = new Map([
  ['\\A', '(?<![^])'],
  ['\\z', '(?![^])'],
  ['\\Z', '(?=\\n?(?![^]))'],
  ['\\R', '(?:\\r\\n|[\\n\\r])'],
]);

const TOKEN = /\\Q.*?(?:\\E|$)|\\[pP]\{\w+\}|\\.|(?:[*+?]|\{\d+,?\d*\})\+?|./gs;

/** A Java regular expression from a test. `isFreeSpaced` is Java's COMMENTS flag, which YAML tests match under. */
export function javaRegExp(pattern: string, isFreeSpaced = false): RegExp {
  const [, inline = '', written = ''] = /^(?:\(\?([imsx]+)\))?(.*)$/s.exec(pattern) ?? [];
  const flags = new Set(inline);
  const body = flags.delete('x') || isFreeSpaced ? withoutSpaces(written) : written;
  let isInClass = false;
  const source = body.replace(TOKEN, (token) => {
    if (token === '[' || (token === ']' && isInClass)) {
      isInClass = token === '[';
      return token;
    }
    if (token.startsWith('\\Q')) return escapeRegExp(token.slice(2).replace(/\\E$/, ''));
    if (/^\\p\{/i.test(token)) {
      const range = POSIX_CLASSES.get(token.slice(3, -1));
      const isNegated = token[1] === 'P';
      if (range !== undefined && !isInClass) return `[${isNegated ? '^' : ''}${range}]`;
      if (range !== undefined && !isNegated) return range;
      flags.add('u');
      return token;
    }
    // The flag u refuses Java's needless escapes, and a bracket or brace that closes nothing.
    if (/^\\[ -/:-@[-`{-~]$|^[\]}]$/.test(token)) return `\\x${token.charCodeAt(token.length - 1).toString(16)}`;
    if (token.startsWith('\\')) return ESCAPES.get(token) ?? token;
    // JavaScript has no possessive quantifier. The greedy one matches all that it does.
    return isInClass ? token : token.replace(/(?<=.)\+$/, '');
  });
  return new RegExp(source, [...flags].join(''));
}

function withoutSpaces(pattern: string): string {
  return pattern.replace(/(\\Q.*?(?:\\E|$)|\\.)|\s|#[^\n]*/gs, '$1');
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

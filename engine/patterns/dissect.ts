import { illegalArgument, type Budget, type ElasticsearchError } from '../common/index.ts';
import type { Extractor } from './extractor.ts';

interface Key {
  readonly name: string;
  /** `?` skips, `+` appends, `*` and `&` pair a name with a value. An empty name skips too. */
  readonly modifier: string;
  readonly order: number;
  /** `->`: repeats of the delimiter count as one. */
  readonly padded: boolean;
  /** The text up to the next key. It has at least one character, so a key right after another is only text. */
  readonly delimiter: string;
}

function readKey(text: string, delimiter: string): Key | undefined {
  const padded = text.endsWith('->');
  const body = padded ? text.slice(0, -2) : text;
  const modifiers = body.replace(/[^/+*&?]/g, '');
  if (modifiers === '') return { name: body, modifier: body === '' ? '?' : '', order: 0, padded, delimiter };
  const parts = (modifiers === '+/' ? /(\+)(.+)\/(\d+)$/s : /^[^/+*&?]*([+*&?])([^/+*&?]*)$/).exec(body);
  if (!parts || (parts[2] === '' && parts[1] !== '?')) return undefined;
  return { name: parts[2], modifier: parts[1], order: Number(parts[3] ?? 0), padded, delimiter };
}

function readKeys(pattern: string): Key[] {
  const invalid = (): ElasticsearchError => illegalArgument(`Invalid pattern for dissect: [${pattern}]`);
  const keys: Key[] = [];
  for (let start = pattern.indexOf('%{'); start >= 0;) {
    const end = pattern.indexOf('}', start);
    if (end < 0) break;
    const next = pattern.indexOf('%{', end + 2);
    const key = readKey(pattern.slice(start + 2, end), pattern.slice(end + 1, next < 0 ? undefined : next));
    if (!key) throw invalid();
    keys.push(key);
    start = next;
  }
  const references = keys.filter(({ modifier }) => modifier === '*' || modifier === '&');
  const uses = new Map<string, number>();
  for (const { name } of references) uses.set(name, (uses.get(name) ?? 0) + 1);
  const isPaired = ({ name }: Key): boolean => uses.get(name) === 2;
  if (keys.every(({ modifier }) => modifier === '?') || !references.every(isPaired)) throw invalid();
  if (references.length > 0) {
    throw illegalArgument(`Reference keys not supported in dissect patterns: [%{*${references[0].name}}]`);
  }
  return keys;
}

/** For each column, the keys whose texts make it up. Without a `+` among them, the last one alone counts. */
function columnsOf(keys: readonly Key[]): Map<string, number[]> {
  const columns = new Map<string, number[]>();
  keys.forEach(({ name, modifier }, index) => {
    if (modifier !== '?') (columns.get(name) ?? columns.set(name, []).get(name))?.push(index);
  });
  for (const indices of columns.values()) {
    if (indices.some((index) => keys[index].modifier === '+')) indices.sort((a, b) => keys[a].order - keys[b].order);
    else indices.splice(0, indices.length - 1);
  }
  return columns;
}

/** The text of each key. Where a delimiter repeats, each repeat leaves the next key empty, whatever follows that key. */
function cut(text: string, start: number, keys: readonly Key[]): string[] | undefined {
  const pieces: string[] = [];
  for (let at = start; pieces.length < keys.length;) {
    const { delimiter } = keys[pieces.length];
    const end = delimiter === '' ? text.length : text.indexOf(delimiter, at);
    if (end < 0) return undefined;
    pieces.push(text.slice(at, end));
    at = end + delimiter.length;
    while (pieces.length < keys.length && text.startsWith(delimiter, at)) {
      at += delimiter.length;
      if (!keys[pieces.length - 1].padded) pieces.push('');
    }
  }
  return pieces;
}

/** The columns that a pattern makes. Throws an ElasticsearchError for a bad one. */
export function dissectColumns(pattern: string): string[] {
  return [...columnsOf(readKeys(pattern)).keys()];
}

export function dissectExtractor(pattern: string, appendSeparator: string, budget: Budget): Extractor {
  const keys = readKeys(pattern);
  const columns = [...columnsOf(keys).values()];
  // Elasticsearch takes the text before the first key only if that key is on the first line.
  const prefix = /^(.*?)%\{/.exec(pattern)?.[1] ?? '';
  const isPlain = columns.length === keys.length;
  return (text) => {
    if (text.length <= prefix.length || !text.startsWith(prefix)) return undefined;
    const pieces = cut(text, prefix.length, keys);
    if (!pieces || isPlain) return pieces;
    budget.checkValue(text.length + keys.length * appendSeparator.length);
    return columns.map((indices) => indices.map((index) => pieces[index]).join(appendSeparator));
  };
}

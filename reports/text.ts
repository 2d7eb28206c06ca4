import { stringifyJson, type QueryRequest } from '../compare/index.ts';
import type { Result, Side } from './result.ts';

/** Control characters, line separators, marks that reorder text, and what no XML document may hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const SHORT_ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

/** One line, in which whatever could steer a terminal or hide text is written as an escape. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => SHORT_ESCAPES.get(character) ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function printableLines(text: string): string[] {
  return text.split(/\r?\n/).map((line) => printable(line.replaceAll('\t', '  ')));
}

export function truncate(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…` : text;
}

export function number(count: number): string {
  return count.toLocaleString('en-US');
}

export function plural(count: number, noun: string): string {
  return `${number(count)} ${count === 1 ? noun : `${noun.replace(/(?<=ch|x)$/, 'e').replace(/(?<=[^aeo])y$/, 'ie')}s`}`;
}

/** The package is installed in a project, where its command is not on the PATH. */
export function commandLine(words: readonly string[]): string {
  return shellCommand(words[0] === 'esql-parity' ? ['npx', ...words] : words);
}

/** One printable line that a POSIX shell splits into these very words. */
export function shellCommand(words: readonly string[]): string {
  return words.map(shellWord).join(' ');
}

function shellWord(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const bytes = (character: string): string => Buffer.from(character).toString('hex').replace(/../g, '\\x$&');
  const escaped = word.replace(/['\\]/g, '\\$&').replace(UNPRINTABLE, (it) => SHORT_ESCAPES.get(it) ?? bytes(it));
  return `$'${escaped}'`;
}

/** GitHub and Azure read `##[…]` and `##vso[…]` as commands anywhere in a line of a log. */
export function logSafe(text: string): string {
  return text.replace(/##(vso)?\[/g, '##$1\\[');
}

/** `file:line`, where the result has one. */
export function locationOf({ file, line }: Pick<Result, 'file' | 'line'>): string | undefined {
  return file !== undefined && line !== undefined ? `${file}:${line}` : file;
}

export function titleOf(result: Pick<Result, 'file' | 'line' | 'name'>): string {
  return printable(
    result.name.endsWith(locationOf(result) ?? '') ? result.name : `${locationOf(result)} ${result.name}`,
  );
}

export function sideLabel({ name, version }: Side): string {
  return printable(version === undefined || name.includes(version) ? name : `${name} (${version})`);
}

export function requestLines({ query, ...others }: QueryRequest): string[] {
  const given = Object.entries(others).filter(([, value]) => value !== undefined);
  return [...printableLines(query), ...given.map(([name, value]) => printable(`${name}: ${stringifyJson(value)}`))];
}

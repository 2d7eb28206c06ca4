import { COMMAND_MODES, findFunction, FUNCTIONS, quoteName, type Dialect } from '../../engine/index.ts';

export interface Vocabulary {
  readonly dialect: Dialect;
  readonly indices: readonly string[];
  readonly fields: readonly string[];
}

const KEYWORDS = ['AND', 'ASC', 'BY', 'DESC', 'IN', 'IS', 'LIKE', 'NOT', 'NULL', 'OR', 'RLIKE', 'WHERE'];

/** The words that the end of a line may become, and the part of it that they replace, as `readline` wants them. */
export function complete(line: string, { dialect, indices, fields }: Vocabulary): [string[], string] {
  const command = line.slice(line.lastIndexOf('|') + 1).trimStart();
  const takesIndex = /^(from|ts)\s|^lookup\s+join\s+\S*$/i.test(command);
  const [start] = (takesIndex ? /[^\s,]*$/ : /`?[\p{L}\p{N}_@.]*$/u).exec(command) ?? [''];
  // Only a field or an index has a case of its own.
  const asTyped = (word: string): string => (/[a-z]/.test(start) ? word.toLowerCase() : word.toUpperCase());
  const functions = FUNCTIONS.filter(({ name }) => findFunction(name, dialect)).map(({ name }) => `${name}(`);
  const words = takesIndex
    ? indices
    : start === command
      ? [...COMMAND_MODES.keys()].map((name) => asTyped(`${name} `))
      : [...fields.map(quoteName), ...[...functions, ...KEYWORDS].map(asTyped)];
  return [[...new Set(words.filter((word) => word.startsWith(start)))].sort(), start];
}

import { JavaException, unsupported, ValueFailure } from '../../../common/index.ts';
import { literal, optional, padded, sequence, type Element } from './element.ts';

/** The element for a run of one letter. */
export type Letters = (letter: string, count: number) => Element;

export function invalidPattern(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

const MAX_SECTION_DEPTH = 200;
const TOKEN = /(?<padding>p*)(?<run>(?<letter>[A-Za-oq-z])\k<letter>*)|'(?<quoted>(?:[^']|'')*)'(?!')|[^]/g;

/** Reads the syntax of Java's patterns: runs of letters, quoted text and optional sections. */
export function compilePattern(pattern: string, letters: Letters): Element {
  const sections: Element[][] = [[]];
  const add = (element: Element): void => void sections[sections.length - 1].push(element);
  const closeSection = (): void => add(optional(sequence(sections.pop() ?? [])));

  for (const match of pattern.matchAll(TOKEN)) {
    const [token] = match;
    const { padding, run, quoted } = match.groups as Partial<Record<string, string>>;
    if (sections.length > MAX_SECTION_DEPTH)
      throw unsupported(`a date pattern that nests more than ${MAX_SECTION_DEPTH} deep`);
    if (run) {
      const element = letters(run[0], run.length);
      add(padding ? padded(element, padding.length) : element);
    } else if (quoted !== undefined) add(literal(quoted.replaceAll("''", "'") || "'"));
    else if (token === '[') sections.push([]);
    else if (token === ']' && sections.length > 1) closeSection();
    else add(plainCharacter(token, pattern));
  }
  while (sections.length > 1) closeSection();
  return sequence(sections[0]);
}

function plainCharacter(character: string, pattern: string): Element {
  if (character === ']') throw invalidPattern('Pattern invalid as it contains ] without previous [');
  if (character === "'") throw invalidPattern(`Pattern ends with an incomplete string literal: ${pattern}`);
  if (character === 'p') throw invalidPattern(`Pad letter 'p' must be followed by valid pad pattern: ${pattern}`);
  if ('{}#'.includes(character)) throw invalidPattern(`Pattern includes reserved character: '${character}'`);
  return literal(character);
}

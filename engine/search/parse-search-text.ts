import { shardError } from './faults.ts';

/** Far more than people write, and far less than the stack holds. */
export const MAX_NESTING = 200;

export const TOO_DEEP = 'The query is nested too deeply';

/** Each level of brackets is three levels of a tree: a list, a clause and its operand. */
function depthOf(value: unknown): number {
  let depth = 0;
  for (let level = [value]; level.length > 0 && depth <= MAX_NESTING * 3; depth++) {
    level = level.flatMap((node): unknown[] => (typeof node === 'object' && node ? Object.values(node) : []));
  }
  return depth / 3;
}

/** Runs a generated parser. `refusal` is Elasticsearch's message, which does not say what is wrong; the cause does. */
export function parseSearchText<T>(parse: (text: string) => T, text: string, refusal: string): T {
  let tree: T;
  try {
    tree = parse(text);
  } catch (error) {
    if (error instanceof RangeError) throw shardError(refusal, TOO_DEEP);
    if (!(error instanceof SyntaxError)) throw error;
    const { offset } = (error as SyntaxError & { location: { start: { offset: number } } }).location.start;
    const found = offset < text.length ? `[${text[offset]}] at character ${offset + 1}` : 'end of the query';
    throw shardError(refusal, `Unexpected ${found}`);
  }
  if (depthOf(tree) > MAX_NESTING) throw shardError(refusal, TOO_DEEP);
  return tree;
}

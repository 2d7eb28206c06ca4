import { matchesAnyWildcard, matchesWildcard } from '../../engine/index.ts';

export interface DeclaredField {
  /** As a mapping names it. `object` is one whose members are not declared, and `unknown` any type. */
  readonly type: string;
  readonly isArray?: boolean;
}

/** Some fields by their dotted names, and the indices that have them. */
export interface SchemaPart {
  readonly fields: ReadonlyMap<string, DeclaredField>;
  /** The index or the template that it describes. Without a name, it adds to the fields of any. */
  readonly name?: string;
  /** Names and patterns. Without them, it holds for every index. */
  readonly indices?: readonly string[];
  /** No field is missing from it. */
  readonly isComplete?: boolean;
}

/** Gives what is known of the indices that a query names. */
export type Schema = (indices: readonly string[] | undefined) => readonly SchemaPart[] | Promise<readonly SchemaPart[]>;

/** Whether some name fits both patterns. */
function overlap(a: string, b: string): boolean {
  const [first, second] = [a.split('*'), b.split('*')];
  if (first.length === 1 || second.length === 1) return matchesWildcard(a, b) || matchesWildcard(b, a);
  const [endA, endB] = [first[first.length - 1], second[second.length - 1]];
  return (
    (first[0].startsWith(second[0]) || second[0].startsWith(first[0])) && (endA.endsWith(endB) || endB.endsWith(endA))
  );
}

export function covers({ indices: own }: SchemaPart, patterns: readonly string[] | undefined): boolean {
  if (!own || !patterns) return true;
  const local = patterns.map((pattern) => pattern.replace(/::\w+$/, '').replace(/^[^<:]+:/, ''));
  const excluded = local.flatMap((pattern) => (pattern.startsWith('-') ? pattern.slice(1) : []));
  return own.some((name) => !matchesAnyWildcard(excluded, name) && local.some((pattern) => overlap(name, pattern)));
}

import { distance } from 'fastest-levenshtein';
import { declaredIndex, similarNames, type Dialect, type IndexView } from '../../engine/index.ts';
import { covers, type DeclaredField, type SchemaPart } from './schema.ts';

function parentsOf(name: string): string[] {
  const parents: string[] = [];
  for (let at = name.indexOf('.'); at >= 0; at = name.indexOf('.', at + 1)) parents.push(name.slice(0, at));
  return parents;
}

interface Digest {
  readonly names: readonly string[];
  readonly parents: ReadonlySet<string>;
  readonly slips: Map<string, readonly string[]>;
}

/** Thousands of queries ask the same of one part. */
const DIGESTS = new WeakMap<SchemaPart, Digest>();

function digestOf(part: SchemaPart): Digest {
  let digest = DIGESTS.get(part);
  if (!digest) {
    const names = [...part.fields.keys()];
    DIGESTS.set(part, (digest = { names, parents: new Set(names.flatMap(parentsOf)), slips: new Map() }));
  }
  return digest;
}

/** Whether two names differ by no more than a slip of the hand. */
function isSlip(written: string, meant: string): boolean {
  const most = written.length < 8 ? 1 : 2;
  if (Math.abs(written.length - meant.length) > most) return false;
  const edits = distance(written.toLowerCase(), meant.toLowerCase());
  return edits <= most || (edits === 2 && [...written].sort().join() === [...meant].sort().join());
}

function slipsIn(part: SchemaPart, name: string): readonly string[] {
  const { names, slips } = digestOf(part);
  const near = slips.get(name) ?? names.filter((it) => isSlip(name, it));
  slips.set(name, near);
  return near;
}

/** What all schemas together say of the indices that one query reads. */
export class Fields {
  private readonly parts: readonly SchemaPart[];
  private readonly isComplete: boolean;

  constructor(
    private readonly all: readonly SchemaPart[],
    indices: readonly string[] | undefined,
    isComplete: boolean,
  ) {
    this.parts = all.filter((part) => covers(part, indices));
    this.isComplete = this.parts.some((part) => isComplete || part.isComplete);
  }

  get isEmpty(): boolean {
    return this.parts.length === 0;
  }

  namesThat(test: (name: string) => boolean): string[] {
    return this.parts.flatMap((part) => digestOf(part).names.filter(test));
  }

  /** By index. What a schema says of an index holds over what one says of any, and there the last one holds. */
  private declarationsOf(name: string): [index: string, type: string][] {
    const found = this.parts.flatMap(({ name: index, fields, isComplete }) => {
      const type = fields.get(name)?.type;
      return type === undefined || type === 'unknown' ? [] : { index, type, isComplete };
    });
    const named = found.filter(({ index }) => index !== undefined);
    const general = this.parts.some((part) => part.isComplete) ? [] : found.slice(-1);
    return (named.length > 0 ? named : general).map(({ index = 'schema', type }) => [index, type]);
  }

  typesOf(name: string): string[] {
    return [...new Set(this.declarationsOf(name).map(([, type]) => type))];
  }

  private some(name: string, test: (field: DeclaredField) => boolean | undefined): boolean {
    return this.parts.some(({ fields }) => {
      const field = fields.get(name);
      return field && test(field);
    });
  }

  isArray(name: string): boolean {
    return this.some(name, ({ isArray }) => isArray);
  }

  isObject(name: string): boolean {
    return this.parts.some((part) => digestOf(part).parents.has(name));
  }

  /** The parent that has this type, such as `nested`. */
  parentOfType(name: string, type: string): string | undefined {
    return parentsOf(name).find((parent) => this.typesOf(parent).includes(type));
  }

  /** The schemas name it, or an object whose members they leave open. */
  allows(name: string): boolean {
    const isOpen = (parent: string): boolean => this.typesOf(parent).includes('object');
    return (
      this.some(name, ({ type }) => type === 'unknown' && !this.parts.some((it) => it.isComplete)) ||
      parentsOf(name).some(isOpen)
    );
  }

  /** Whether a field that has no type here may exist all the same. */
  trusts(name: string): boolean {
    if (this.allows(name)) return true;
    if (this.isComplete) return false;
    const [top] = name.split('.');
    if (!this.parts.some((part) => part.fields.has(top) || digestOf(part).parents.has(top))) return true;
    // A list of further fields names each under the pattern where somebody needed it, not under all that have it.
    return this.all.some((part) => !this.parts.includes(part) && part.name === undefined && part.fields.has(name));
  }

  /** The nearest names, if they differ by no more than a slip of the hand. */
  similarTo(name: string): string[] {
    const near = new Set(this.parts.flatMap((part) => slipsIn(part, name)));
    return similarNames(name.toLowerCase(), [...near]).slice(0, 3);
  }

  /** Indices that have those of these fields that ES|QL can see. */
  indicesWith(names: Iterable<string>, dialect: Dialect): IndexView[] {
    const byIndex = new Map<string, [string, string][]>();
    for (const name of names) {
      if (this.parentOfType(name, 'nested')) continue;
      for (const [index, type] of this.declarationsOf(name))
        if (type !== 'object' && type !== 'nested') byIndex.set(index, [...(byIndex.get(index) ?? []), [name, type]]);
    }
    if (byIndex.size === 0 && !this.isEmpty) byIndex.set('schema', []);
    return [...byIndex].map(([index, types]) => declaredIndex(index, types, dialect));
  }
}

import type { Utf8Text } from '../../common/index.ts';
import type { DocumentTable } from '../documents/document-table.ts';
import {
  ParsedDocument,
  readLeaf,
  type Leaf,
  type Mapping,
  type MappingNode,
  type ObjectNode,
} from '../mapping/index.ts';
import { FieldSink } from './field-sink.ts';
import { Byte, Expected, IRREGULAR, JsonTokens, StringToken } from './json-tokens.ts';

/** A key that documents have used, or the document itself. */
class Member {
  readonly members = new Map<string, Member>();
  /** The keys that last came first within it and next after it. Most documents keep to one order. */
  first: Member | undefined;
  next: Member | undefined;
  /** The number of the last document that had it. */
  seenIn = 0;

  constructor(
    /** With its quotes. */
    readonly key: Expected,
    readonly object: ObjectNode | undefined,
    readonly sinks: readonly FieldSink[],
    readonly token = new StringToken(),
  ) {}
}

/**
 * A quicker way than `parseDocument` to read the usual document, whose fields are all mapped and hold scalars or lists
 * of them. It builds no JSON value, and reads each distinct string of a field once. It serves one mapping and one table.
 */
export class DocumentScanner {
  private readonly tokens = new JsonTokens();
  private readonly root: Member;
  /** By the path of their field. */
  private readonly sinks = new Map<string, FieldSink>();
  private documents = 0;
  /** The first `encodedCount` have a single string in the last document, and keep it as an ordinal. */
  private readonly encoded: FieldSink[] = [];
  private encodedCount = 0;

  constructor(
    mapping: Mapping,
    private readonly table: DocumentTable,
  ) {
    this.root = new Member(new Expected(''), mapping.root, []);
  }

  get bytes(): number {
    return [...this.sinks.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** Gives nothing for any other document. The single strings are left out of the result, for `appendEncoded`. */
  scan(source: Utf8Text): ParsedDocument | undefined {
    const parsed = new ParsedDocument();
    this.documents++;
    this.encodedCount = 0;
    this.tokens.open(source);
    try {
      this.object(this.root, parsed);
      if (this.tokens.peek() >= 0) return undefined;
      this.encode(parsed);
      return parsed;
    } catch {
      return undefined;
    }
  }

  /** Completes the row of the document that was last scanned. */
  appendEncoded(row: number): void {
    for (let i = 0; i < this.encodedCount; i++) this.encoded[i].append(row);
  }

  private encode(parsed: ParsedDocument): void {
    const { encoded, encodedCount } = this;
    for (let i = 0; i < encodedCount; i++) encoded[i].prefetch();
    for (let i = 0; i < encodedCount; i++) encoded[i].encode(parsed);
  }

  private object(parent: Member, parsed: ParsedDocument): void {
    const { tokens } = this;
    tokens.expect(Byte.openObject);
    if (tokens.take(Byte.closeObject)) return;
    let previous: Member | undefined;
    do {
      let member: Member | undefined = previous ? previous.next : parent.first;
      if (!member || !tokens.takeAll(member.key)) {
        member = this.member(parent);
        if (previous) previous.next = member;
        else parent.first = member;
      }
      if (member.seenIn === this.documents) throw IRREGULAR;
      member.seenIn = this.documents;
      tokens.expect(Byte.colon);
      if (member.object) this.object(member, parsed);
      else if (!tokens.take(Byte.openArray)) this.scalar(member, parsed, true);
      else if (!tokens.take(Byte.closeArray)) {
        do this.scalar(member, parsed, false);
        while (tokens.take(Byte.comma));
        tokens.expect(Byte.closeArray);
      }
      previous = member;
    } while (tokens.take(Byte.comma));
    tokens.expect(Byte.closeObject);
  }

  private member(parent: Member): Member {
    if (!this.tokens.takeString(parent.token)) throw IRREGULAR;
    const name = this.tokens.string(parent.token);
    let member = parent.members.get(name);
    if (member) return member;
    const node = nodeAt(parent.object as ObjectNode, name);
    const key = new Expected(JSON.stringify(name));
    const token = new StringToken();
    if (node?.isLeaf && withMultiFields(node).every(isPlain))
      member = new Member(key, undefined, this.sinksOf(node, token), token);
    else if (node && isOpen(node) && (parent.object as ObjectNode).hasSubobjects) member = new Member(key, node, []);
    else throw IRREGULAR;
    parent.members.set(name, member);
    return member;
  }

  /** A field is scanned under one spelling, such as `a.b` or `b` within `a`, since a document may use both. */
  private sinksOf(field: Leaf, token: StringToken): FieldSink[] {
    const leaves = withMultiFields(field);
    if (leaves.some(({ path }) => this.sinks.has(path))) throw IRREGULAR;
    return leaves.map((leaf) => {
      const sink = new FieldSink(leaf, leaf.column && this.table.writer(leaf.column), this.tokens, token);
      this.sinks.set(leaf.path, sink);
      return sink;
    });
  }

  private scalar({ sinks, token }: Member, parsed: ParsedDocument, isSingle: boolean): void {
    if (this.tokens.takeString(token)) {
      for (let i = 0; i < sinks.length; i++) {
        if (isSingle && sinks[i].isEncoding) this.encoded[this.encodedCount++] = sinks[i];
        else sinks[i].read(parsed);
      }
    } else {
      const value = this.tokens.literal();
      for (let i = 0; i < sinks.length; i++) parsed.addRead(sinks[i].leaf, readLeaf(sinks[i].leaf, value));
    }
  }
}

function withMultiFields(leaf: Leaf): Leaf[] {
  return [leaf, ...leaf.multiFields.flatMap(withMultiFields)];
}

function isOpen(node: MappingNode): node is ObjectNode {
  return !node.isLeaf && node.enabled;
}

/** Its values go to its own column, and do nothing else. */
function isPlain({ isStructured, mappingType, copyTo }: Leaf): boolean {
  return !isStructured && mappingType !== 'alias' && mappingType !== 'constant_keyword' && copyTo.length === 0;
}

function nodeAt(parent: ObjectNode, name: string): MappingNode | undefined {
  if (!parent.enabled) return undefined;
  const dot = parent.hasSubobjects ? name.indexOf('.') : -1;
  if (dot < 0) return parent.children.get(name);
  const inner = parent.children.get(name.slice(0, dot));
  return inner && isOpen(inner) ? nodeAt(inner, name.slice(dot + 1)) : undefined;
}

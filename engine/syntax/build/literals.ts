import { parsingError, type Source } from '../../common/index.ts';
import { isList, printByteLists, toList, typeModule, type DataType, type Scalar } from '../../types/index.ts';
import type { Literal } from '../ast.ts';
import type * as tree from '../read/tree.ts';

export type Typed = Pick<Literal, 'type' | 'value'>;

/** A whole number takes the narrowest type that holds it, and is a double where none does. */
export function numberOf(text: string): Typed {
  if (/^-?\d{1,400}$/.test(text)) {
    const value = BigInt(text);
    if (BigInt.asIntN(32, value) === value) return { type: 'integer', value: Number(value) };
    if (BigInt.asIntN(64, value) === value) return { type: 'long', value };
    if (BigInt.asUintN(64, value) === value) return { type: 'unsigned_long', value };
  }
  return { type: 'double', value: Number(text) };
}

function buildNumber({ kind, source, sign, digits }: tree.NumberNode): Literal {
  const text = (sign?.kind === '-' ? '-' : '') + digits.text;
  const { type, value } = kind === 'integer' ? numberOf(text) : { type: 'double' as const, value: Number(text) };
  if (value === Infinity || value === -Infinity) {
    throw parsingError(source, `Number [${sign?.text ?? ''}${digits.text}] is too large`);
  }
  return { kind: 'literal', source, type, value };
}

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r' };

export function unquote({ text }: Source): string {
  if (text.startsWith('"""')) return text.slice(3, -3);
  return text.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}

export function wordOf({ kind, source }: tree.Word): string {
  return kind === 'string' ? unquote(source) : source.text;
}

export function buildItem(node: tree.ListItem): Literal {
  const { source } = node;
  if (node.kind === 'string') return { kind: 'literal', source, type: 'keyword', value: unquote(source) };
  if (node.kind !== 'boolean') return buildNumber(node);
  return { kind: 'literal', source, type: 'boolean', value: source.text.toLowerCase() === 'true' };
}

const WIDEST_FIRST: readonly DataType[] = ['double', 'unsigned_long', 'long'];

/** Numbers take the widest type among them. */
export function listOf(items: readonly Typed[]): Typed {
  const type = WIDEST_FIRST.find((wide) => items.some((item) => item.type === wide)) ?? items[0].type;
  const value = items.map((item): Scalar => {
    if (item.type === type) return item.value as Scalar;
    return type === 'double' ? Number(item.value) : BigInt(item.value as number | bigint);
  });
  return { type, value: value.length === 1 ? value[0] : value };
}

export function buildList({ source, items }: tree.List): Literal {
  const list = listOf(items.map(buildItem));
  if (list.type === 'unsigned_long' && toList(list.value).some((item) => (item as bigint) < 0n)) {
    throw parsingError(source, 'a list cannot hold both an unsigned_long and a negative number');
  }
  return { kind: 'literal', source, ...list };
}

/** A constant as an error message shows it. The strings of a list appear as their bytes. */
export function javaTextOf({ type, value }: Typed, asList = isList(value)): string {
  if (value === null) return 'null';
  const texts = toList(value).map((item) => typeModule(type).print(item));
  if (!asList) return texts[0];
  return type === 'keyword' ? printByteLists(texts) : `[${texts.join(', ')}]`;
}

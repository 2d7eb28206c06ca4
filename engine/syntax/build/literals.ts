import { parsingError, type Source } from '../../common/index.ts';
import type { DataType, Scalar } from '../../types/index.ts';
import type { Literal } from '../ast.ts';
import type * as tree from '../read/tree.ts';

interface TypedNumber {
  readonly type: DataType;
  readonly value: number | bigint;
}

/** A whole number takes the narrowest type that holds it, and is a double where none does. */
export function numberOf(text: string): TypedNumber {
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

export function buildItem(node: tree.ListItem): Literal {
  const { source } = node;
  if (node.kind === 'string') return { kind: 'literal', source, type: 'keyword', value: unquote(source) };
  if (node.kind !== 'boolean') return buildNumber(node);
  return { kind: 'literal', source, type: 'boolean', value: source.text.toLowerCase() === 'true' };
}

const WIDEST_FIRST: readonly DataType[] = ['double', 'unsigned_long', 'long'];

export function buildList({ source, items }: tree.List): Literal {
  const literals = items.map(buildItem);
  const type = WIDEST_FIRST.find((wide) => literals.some((item) => item.type === wide)) ?? literals[0].type;
  const value = literals.map((item): Scalar => {
    if (item.type === type) return item.value as Scalar;
    return type === 'double' ? Number(item.value) : BigInt(item.value as number | bigint);
  });
  return { kind: 'literal', source, type, value: value.length === 1 ? value[0] : value };
}

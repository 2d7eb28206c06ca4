// Writes a syntax tree as ES|QL. Parsing the text gives the same tree again, but for the sources.
import { isList, printDouble, typeModule, type DataType, type Period, type Scalar } from '../../types/index.ts';
import type { Expression, Literal, Operation, Operator, Pattern } from '../ast.ts';
import { EXPRESSION_KEYWORDS, PLAIN_NAME } from '../read/lexicon.ts';

const IS_PLAIN = new RegExp(`^(?:${PLAIN_NAME})$`, 'i');
const RESERVED = new Set(`${EXPRESSION_KEYWORDS} AS`.split(' '));

const inBackticks = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** A column's name as a query must write it: in backticks, unless it is plain words with dots between them. */
export function quoteName(name: string): string {
  const isPlain = name.split('.').every((part) => IS_PLAIN.test(part) && !RESERVED.has(part.toUpperCase()));
  return isPlain ? name : inBackticks(name);
}

const ESCAPES: Readonly<Record<string, string>> = { '\t': 't', '\n': 'n', '\r': 'r' };

export function quoteString(text: string): string {
  return `"${text.replace(/["\\\t\n\r]/g, (character) => `\\${ESCAPES[character] ?? character}`)}"`;
}

export function printPattern({ parts }: Pattern): string {
  const isPlain = (part: string): boolean => part === '' || /^[a-z]\w*(\.[a-z]\w*)*$/i.test(part);
  return parts.map((part) => (isPlain(part) ? part : inBackticks(part))).join('*');
}

/** How tightly each form binds. */
enum Level {
  Or,
  And,
  Not,
  Test,
  Comparison,
  Sum,
  Product,
  Sign,
  Primary,
}

type Printed = readonly [text: string, level: Level];

function printAmount(value: Period | bigint): Printed {
  if (typeof value === 'bigint') {
    const millis = value / 1_000_000n;
    return [millis % 1000n === 0n ? `${millis / 1000n} seconds` : `${millis} milliseconds`, Level.Primary];
  }
  const parts = (['years', 'months', 'days'] as const).filter((unit) => value[unit] !== 0);
  const text = parts.map((unit) => `${value[unit]} ${unit}`).join(' + ') || '0 days';
  return [text, parts.length > 1 ? Level.Sum : Level.Primary];
}

/** The type that a value has when it is written without a cast. */
function typeAsWritten(type: DataType, values: readonly Scalar[]): DataType {
  if (type !== 'long' && type !== 'unsigned_long') {
    return ['boolean', 'integer', 'double'].includes(type) ? type : 'keyword';
  }
  const fit = (bits: number): boolean => values.every((value) => BigInt.asIntN(bits, value as bigint) === value);
  return fit(32) ? 'integer' : fit(64) ? 'long' : 'unsigned_long';
}

/** A value of a type that has no literals, or that would be read as another type, gets a cast. */
function printLiteral({ type, value }: Literal): Printed {
  if (value === null) return [type === 'null' ? 'null' : `null::${type}`, Level.Primary];
  if (type === 'date_period' || type === 'time_duration') return printAmount(value as Period | bigint);
  const values = isList(value) ? value : [value];
  const written = typeAsWritten(type, values);
  const texts = values.map((item) => {
    if (written === 'keyword') return quoteString(typeModule(type).print(item));
    return written === 'double' ? printDouble(item as number) : String(item);
  });
  const text = isList(value) ? `[${texts.join(', ')}]` : texts[0];
  return [written === type || type === 'text' ? text : `${text}::${type}`, Level.Primary];
}

function atLevel(expression: Expression, least: Level): string {
  const [text, level] = print(expression);
  return level < least ? `(${text})` : text;
}

const BINARY_LEVELS: Readonly<Partial<Record<Operator, Level>>> = {
  or: Level.Or,
  and: Level.And,
  '+': Level.Sum,
  '-': Level.Sum,
  '*': Level.Product,
  '/': Level.Product,
  '%': Level.Product,
};

function printOperation({ operator, args }: Operation): Printed {
  const [first, ...rest] = args;
  const word = operator.toUpperCase();
  const level = BINARY_LEVELS[operator];
  if (level !== undefined) return [`${atLevel(first, level)} ${word} ${atLevel(rest[0], level + 1)}`, level];
  if (operator === 'not') return [`NOT ${atLevel(first, Level.Not)}`, Level.Not];
  if (operator === 'negate') {
    // A sign right before a number would become part of it.
    const operand = atLevel(first, Level.Primary);
    return [/^[\d-]/.test(operand) ? `-(${operand})` : `-${operand}`, Level.Sign];
  }
  if (rest.length === 0) return [`${atLevel(first, Level.Comparison)} ${word}`, Level.Test];
  if (operator === 'in' || operator === 'like' || operator === 'rlike') {
    const list = rest.map((item) => atLevel(item, Level.Comparison)).join(', ');
    const isBare = operator !== 'in' && rest.length === 1;
    return [`${atLevel(first, Level.Comparison)} ${word} ${isBare ? list : `(${list})`}`, Level.Test];
  }
  if (operator === ':') return [`${printExpression(first)} : ${printExpression(rest[0])}`, Level.Test];
  return [`${atLevel(first, Level.Sum)} ${word} ${atLevel(rest[0], Level.Sum)}`, Level.Comparison];
}

function print(expression: Expression): Printed {
  switch (expression.kind) {
    case 'literal':
      return printLiteral(expression);
    case 'name':
      return [quoteName(expression.name), Level.Primary];
    case 'operation':
      return printOperation(expression);
    case 'in subquery': {
      // Its commands are printed as they were written.
      const commands = expression.query.commands.map(({ source }) => source.text).join(' | ');
      return [`${atLevel(expression.args[0], Level.Comparison)} IN (${commands})`, Level.Test];
    }
    case 'cast':
      return [`${printPrimary(expression.value)}::${expression.type}`, Level.Primary];
    case 'call': {
      const { name, args, options } = expression;
      const texts = args.map(printExpression);
      if (/^count$/i.test(name) && texts.join() === '"*"') return [`${name}(*)`, Level.Primary];
      const entries = [...(options?.entries ?? [])].map(
        ([key, value]) => `${quoteString(key)}: ${printExpression(value)}`,
      );
      if (options) texts.push(`{${entries.join(', ')}}`);
      return [`${IS_PLAIN.test(name) ? name : inBackticks(name)}(${texts.join(', ')})`, Level.Primary];
    }
  }
}

/** With no more parentheses than it needs. */
export function printExpression(expression: Expression): string {
  return print(expression)[0];
}

/** For where the grammar takes no operators. */
export function printPrimary(expression: Expression): string {
  return atLevel(expression, Level.Primary);
}

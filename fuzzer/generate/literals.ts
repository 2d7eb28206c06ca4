import {
  STRINGS,
  TEMPORAL_AMOUNTS,
  typeModule,
  withoutText,
  type ast,
  type DataType,
  type Scalar,
  type Value,
} from '../../engine/index.ts';
import { literal } from '../nodes.ts';
import { drawValue, VALUES } from '../world/values.ts';
import type { Scope } from './scope.ts';

/** The text of a value, as often as not one that a document holds. */
export function generateText({ random, setting }: Scope, type: DataType): string {
  const held = setting.pools.get(withoutText(type));
  if (held && random.chance(0.55)) return random.pick(held);
  const known = VALUES[type];
  if (!known) throw new Error(`the type ${type} has no literals`);
  return drawValue(random, known, 0.25);
}

export function singleLiteral(scope: Scope, type: DataType): ast.Literal {
  return literal(withoutText(type), typeModule(type).parse(generateText(scope, type)));
}

export function listLiteral(scope: Scope, type: DataType): ast.Literal {
  const values = scope.random.several(2, 4, () => singleLiteral(scope, type).value as Scalar);
  return literal(withoutText(type), values);
}

export function generateLiteral(scope: Scope, type: DataType): ast.Literal {
  const isList = !TEMPORAL_AMOUNTS.includes(type) && scope.random.chance(0.04);
  return isList ? listLiteral(scope, type) : singleLiteral(scope, type);
}

/** One of a parameter's examples, as the type that a signature wants. */
export function exampleLiteral(example: Value, type: DataType): ast.Literal {
  if (STRINGS.includes(type) || typeof example === 'string') return literal('keyword', String(example));
  if (type === 'double') return literal(type, Number(example));
  const whole = Math.trunc(Number(example));
  return literal(type, type === 'integer' ? whole : BigInt(type === 'long' ? whole : Math.abs(whole)));
}

/** A pattern that some of the documents' values match. */
export function generatePattern(scope: Scope, operator: 'like' | 'rlike'): ast.Literal {
  const { random } = scope;
  const [any, one, special] = operator === 'like' ? ['*', '?', /[*?\\]/] : ['.*', '.', /[^\p{L}\d ]/u];
  const pieces = [...generateText(scope, 'keyword')].map((character) =>
    random.weighted([
      [6, special.test(character) ? `\\${character}` : character],
      [1, one],
      [1, any],
    ]),
  );
  const cut = random.between(0, pieces.length);
  const kept = random.pick([pieces, [...pieces.slice(0, cut), any], [any, ...pieces.slice(cut)]]);
  return literal('keyword', kept.join(''));
}

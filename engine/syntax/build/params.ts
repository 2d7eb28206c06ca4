import { isJsonObject, JsonNumber, parsingError, type Json } from '../../common/index.ts';
import type { DataType, Value } from '../../types/index.ts';
import type { Token } from '../read/tokenize.ts';
import { numberOf } from './literals.ts';

export interface Param {
  readonly name?: string;
  readonly role: 'value' | 'identifier' | 'pattern';
  readonly type: DataType;
  readonly value: Value;
}

function typed(json: Json | undefined): { type: DataType; value: Value } {
  if (typeof json === 'string') return { type: 'keyword', value: json };
  if (typeof json === 'boolean') return { type: 'boolean', value: json };
  if (typeof json === 'number' || typeof json === 'bigint' || json instanceof JsonNumber) return numberOf(String(json));
  return { type: 'null', value: null };
}

function readParam(json: Json): Param {
  if (!isJsonObject(json)) return { role: 'value', ...typed(json) };
  const [[name, value]] = Object.entries(json);
  if (!isJsonObject(value)) return { name, role: 'value', ...typed(value) };
  const [[role, inner]] = Object.entries(value);
  return { name, role: role.toLowerCase() as Param['role'], ...typed(inner) };
}

export function bindParams(tokens: readonly Token[], given: readonly Json[]): Map<Token, Param> {
  const params = given.map(readParam);
  const bound = new Map<Token, Param>();
  let next = 0;
  for (const token of tokens) {
    if (token.kind !== 'param' && token.kind !== 'nameparam') continue;
    const key = token.text.replace(/^\?+/, '');
    const param =
      key === '' ? params[next++] : /^\d/.test(key) ? params[Number(key) - 1] : params.find(({ name }) => name === key);
    if (!param) throw parsingError(token, `Unknown query parameter [${key}]`);
    bound.set(token, param);
  }
  return bound;
}

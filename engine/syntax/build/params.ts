import {
  didYouMean,
  inHashOrder,
  similarNames,
  ElasticsearchError,
  illegalArgument,
  isJsonArray,
  isJsonObject,
  JsonNumber,
  placeOf,
  stringifyJson,
  type Json,
  type Problem,
} from '../../common/index.ts';
import { isParam, paramKey, paramStyle } from '../read/token-checks.ts';
import type { Token } from '../read/tokenize.ts';
import { listOf, numberOf, type Typed } from './literals.ts';

export interface Param extends Typed {
  readonly name?: string;
  readonly role: 'value' | 'identifier' | 'pattern';
}

const NULL: Typed = { type: 'null', value: null };

/** Stands for a parameter that is not there, until the problems are thrown. */
export const MISSING: Param = { role: 'value', ...NULL };

function typed(json: Json | undefined): Typed {
  if (typeof json === 'string') return { type: 'keyword', value: json };
  if (typeof json === 'boolean') return { type: 'boolean', value: json };
  if (typeof json === 'number' || typeof json === 'bigint' || json instanceof JsonNumber) return numberOf(String(json));
  if (json === null || json === undefined) return NULL;
  const items = isJsonArray(json) ? json.map((item) => (isJsonArray(item) ? NULL : typed(item))) : [NULL];
  const kinds = new Set(items.map(({ value }) => (typeof value === 'bigint' ? 'number' : typeof value)));
  if (kinds.size > 1 || kinds.has('object'))
    throw illegalArgument(`${stringifyJson(json)} is not supported as a parameter`);
  return items.length === 0 ? NULL : listOf(items);
}

function readParams(json: Json): Param[] {
  if (!isJsonObject(json)) return [{ role: 'value', ...typed(json) }];
  return Object.entries(json).map(([name, value]) => {
    if (!isJsonObject(value)) return { name, role: 'value', ...typed(value) };
    const [key = '', inner] = Object.entries(value)[0] ?? [];
    const role = (['value', 'identifier', 'pattern'] as const).find((known) => known === key.toLowerCase());
    return role ? { name, role, ...typed(inner) } : { name, role: 'value', ...typed(value) };
  });
}

/** The `params` of a request. A mistake in their use is noted, and thrown with the others of its command. */
export class Params {
  private readonly given: readonly Param[];
  private readonly named: ReadonlyMap<string, Param>;
  private readonly anonymous = new Map<Token, Param>();
  private readonly problems: Problem[] = [];

  constructor(params: readonly Json[]) {
    this.given = params.flatMap(readParams);
    if (this.given.some(({ name, type }) => name !== undefined && type === 'unsigned_long')) {
      throw illegalArgument('Unrecognized class type class java.math.BigInteger');
    }
    this.named = new Map(this.given.flatMap((param) => (param.name === undefined ? [] : [[param.name, param]])));
  }

  get count(): number {
    return this.given.length;
  }

  /** Gives each bare question mark the next parameter. */
  bind(tokens: readonly Token[]): void {
    const marks = tokens.filter((token) => isParam(token) && paramStyle(token) === 'anonymous');
    marks.forEach((token, index) => this.anonymous.set(token, this.given[index]));
  }

  get(token: Token): Param {
    const key = paramKey(token);
    const isNamed = paramStyle(token) === 'named';
    const param = this.anonymous.get(token) ?? (isNamed ? this.named.get(key) : this.given[Number(key) - 1]);
    if (!param) this.note(token, isNamed ? this.unknownName(key) : this.unknownPosition(key));
    return param ?? MISSING;
  }

  note(source: Token, message: string): void {
    this.problems.push({ source, message });
  }

  throwProblems(): void {
    const reasons = this.problems.map(({ source, message }) => `line ${placeOf(source)}: ${message}`);
    if (reasons.length > 0) throw new ElasticsearchError(400, 'parsing_exception', reasons.join('; '));
  }

  private unknownName(name: string): string {
    const similar = similarNames(name, inHashOrder([...this.named.keys()]));
    return `Unknown query parameter [${name}]${didYouMean(similar)}`;
  }

  private unknownPosition(digits: string): string {
    if (Number(digits) >= 2 ** 31) {
      throw new ElasticsearchError(400, 'number_format_exception', `For input string: "${digits}"`);
    }
    const choice = this.count === 1 ? 'position 1' : `any position between 1 and ${this.count}`;
    return `No parameter is defined for position ${Number(digits)}${this.count === 0 ? '' : `, did you mean ${choice}?`}`;
  }
}

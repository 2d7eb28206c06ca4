import {
  ElasticsearchError,
  illegalArgument,
  isJsonArray,
  isJsonObject,
  JsonNumber,
  type Json,
  type JsonObject,
} from '../../common/index.ts';
import { entriesOf, listOf } from '../../store/index.ts';
import { parseJavaDouble } from '../../types/index.ts';
import { operandText, type Operand } from '../fields/search-field.ts';
import { boosted } from '../query.ts';
import type { Search } from '../shard.ts';

export function malformed(reason: string): ElasticsearchError {
  return new ElasticsearchError(400, 'parsing_exception', reason);
}

function operandOf(value: Json): Operand | undefined {
  if (value instanceof JsonNumber) return /[.eE]/.test(value.value) ? Number(value.value) : BigInt(value.value);
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  return typeof value === 'object' ? undefined : value;
}

/** The parameters of one query. A parameter that nobody reads is an error, which `search` raises. */
export class Members {
  private readonly unread: Map<string, Json>;
  private readonly lateChecks: (() => void)[] = [];

  constructor(
    /** The name of the query, such as `match`. */
    readonly query: string,
    object: JsonObject,
  ) {
    this.unread = new Map(entriesOf(object));
  }

  /** Reads `{"title": {"query": "fox"}}`, or the short `{"title": "fox"}` if `main` names what that stands for. */
  static ofField(query: string, body: JsonObject, main?: string): [field: string, members: Members] {
    const [first, second] = entriesOf(body);
    if (second)
      throw malformed(`[${query}] query doesn't support multiple fields, found [${first[0]}] and [${second[0]}]`);
    if (!first?.[0]) throw illegalArgument('field name is null or empty');
    const [field, value] = first;
    if (isJsonObject(value)) return [field, new Members(query, value)];
    if (!main) throw malformed(`[${query}] query does not support [${field}]`);
    return [field, new Members(query, { [main]: value })];
  }

  take(name: string): Json | undefined {
    const value = this.unread.get(name);
    this.unread.delete(name);
    return value ?? undefined;
  }

  names(): string[] {
    return [...this.unread.keys()];
  }

  operand(name: string): Operand | undefined {
    const value = this.take(name);
    return value === undefined ? undefined : this.asOperand(name, value);
  }

  required(name: string): Operand {
    const value = this.operand(name);
    if (value === undefined) throw malformed(`[${this.query}] requires [${name}]`);
    return value;
  }

  operands(name: string): Operand[] {
    return listOf(this.take(name)).map((value) => this.asOperand(name, value));
  }

  text(name: string): string | undefined {
    const value = this.unread.get(name);
    const operand = this.operand(name);
    if (operand === undefined) return undefined;
    return value instanceof JsonNumber ? value.value : operandText(operand);
  }

  flag(name: string): boolean | undefined {
    const text = this.text(name);
    if (text === undefined || text === 'true' || text === 'false') return text === undefined ? text : text === 'true';
    throw illegalArgument(`Failed to parse value [${text}] as only [true] or [false] are allowed.`);
  }

  float(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const number = parseJavaDouble(text);
    if (number === undefined) throw illegalArgument(`For input string: "${text}"`);
    return Math.fround(number);
  }

  /** `refusal` is for a number below `least`. */
  whole(name: string, least = -Infinity, refusal = `[${name}] must be at least [${least}]`): number | undefined {
    const number = this.float(name);
    if (number !== undefined && number < least) throw illegalArgument(refusal);
    return number === undefined ? undefined : Math.trunc(number);
  }

  /** One of some words, in any letter case. */
  choice<T extends string>(name: string, choices: readonly T[], refusal?: (text: string) => string): T | undefined {
    const text = this.text(name);
    const choice = choices.find((word) => word === text?.toLowerCase());
    if (text === undefined || choice) return choice;
    throw illegalArgument(refusal?.(text) ?? `[${this.query}] query does not support [${text}] as its [${name}]`);
  }

  /** For what Elasticsearch finds wrong only when it builds the query for an index. */
  onShard(check: () => void): void {
    this.lateChecks.push(check);
  }

  /** Ends the reading, with the parameters that every query takes. */
  search(build: Search): Search {
    const boost = this.float('boost') ?? 1;
    if (boost < 0)
      throw illegalArgument(
        `negative [boost] are not allowed in [${this.query}], use a value between 0 and 1 to deboost`,
      );
    this.text('_name');
    const [unknown] = this.names();
    if (unknown !== undefined) throw malformed(`[${this.query}] query does not support [${unknown}]`);
    return (shard) => {
      for (const check of this.lateChecks) check();
      return boosted(build(shard), boost);
    };
  }

  private asOperand(name: string, value: Json): Operand {
    const operand = operandOf(value);
    if (operand !== undefined) return operand;
    const found = value === null ? 'null' : isJsonArray(value) ? 'an array' : 'an object';
    throw malformed(`[${this.query}] query does not support ${found} as its [${name}]`);
  }
}

/** Reads the body of one kind of query. */
export type QueryReader = (body: JsonObject, readInner: (query: Json) => Search) => Search;

import {
  ElasticsearchError,
  isJsonArray,
  isJsonObject,
  JsonNumber,
  stringifyJson,
  type Json,
} from '../common/index.ts';
import { entriesOf } from '../store/index.ts';

/** A request body in YAML, as JSON text. Numbers stay exact, and `1.0` stays a decimal. */
export async function yamlToJson(text: string): Promise<string> {
  const { parse } = await import('yaml');
  const keepDecimals = (_key: unknown, value: unknown): unknown =>
    Number.isInteger(value) && Math.abs(value as number) < 1e21 ? new JsonNumber((value as number).toFixed(1)) : value;
  try {
    return stringifyJson(parse(text, keepDecimals, { intAsBigInt: true, logLevel: 'error' }));
  } catch (error) {
    throw new ElasticsearchError(400, 'x_content_parse_exception', (error as Error).message);
  }
}

/** Laid out as Elasticsearch does it: every string is quoted, and a list is not indented under its key. */
export function printYaml(json: Json): string {
  return `---\n${linesOf(json).join('\n')}\n`;
}

function isFilled(json: Json): boolean {
  return isJsonArray(json) ? json.length > 0 : entriesOf(json).length > 0;
}

function linesOf(json: Json): string[] {
  if (!isFilled(json)) return [stringifyJson(json).replace(/[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g, escaped)];
  if (isJsonArray(json)) return json.flatMap((item) => linesOf(item).map((line, i) => (i === 0 ? '- ' : '  ') + line));
  return entriesOf(json).flatMap(([key, value]) => {
    const isPlain = /^[a-z_][\w.-]*$/i.test(key) && !/^(y|n|yes|no|on|off|true|false|null)$/i.test(key);
    const name = isPlain ? key : linesOf(key)[0];
    if (!isFilled(value)) return [`${name}: ${linesOf(value)[0]}`];
    return [`${name}:`, ...linesOf(value).map((line) => (isJsonObject(value) ? `  ${line}` : line))];
  });
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

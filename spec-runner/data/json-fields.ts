import { isJsonArray, isJsonObject, JsonNumber, type Json } from '../../engine/index.ts';
import type { Place } from './csv/doubts.ts';
import { READINGS } from './csv/readings.ts';

/** Elasticsearch finds a date that begins with its year, and a whole number in quotes is most often an id. */
const IS_AS_MEANT = /^\d{4}[-/]|^\d+$/;

interface Field {
  hasFraction: boolean;
  /** Its first value decides what dynamic mapping makes of it. */
  readonly startsAsNumber: boolean;
  /** Its first value, as long as all of them are numbers or dates in quotes. */
  quoted?: Place;
}

/** Sees every document of a file without a mapping, and so learns where dynamic mapping would go wrong. */
export class JsonFields {
  private readonly fields = new Map<string, Field>();

  see(value: Json | undefined, line = 1, path = ''): void {
    if (value === null || value === undefined) return;
    if (isJsonArray(value)) return value.forEach((item) => this.see(item, line, path));
    let field = this.fields.get(path);
    if (!field) {
      field = { hasFraction: false, startsAsNumber: value instanceof JsonNumber };
      if (typeof value === 'string') field.quoted = { line, text: value };
      this.fields.set(path, field);
    }
    if (field.quoted && !isQuotedValue(value)) field.quoted = undefined;
    if (value instanceof JsonNumber) field.hasFraction ||= /[.e]/i.test(value.value);
    if (!isJsonObject(value)) return;
    for (const key of Object.keys(value)) this.see(value[key], line, path === '' ? key : `${path}.${key}`);
  }

  /** Left to guess, Elasticsearch makes a fraction a 32-bit float, or cuts it off if a whole number came first. */
  types(): Map<string, string> {
    const fractional = [...this.fields].filter(([, field]) => field.hasFraction && field.startsAsNumber);
    return new Map(fractional.map(([path]) => [path, 'double']));
  }

  doubts(): Place[] {
    return [...this.fields].flatMap(([path, { quoted }]) => {
      if (!quoted) return [];
      const text = `"${quoted.text}" is a string, so field ${path} is text; write 1234.5 or "2024-01-31", or give it a mapping`;
      return { line: quoted.line, text };
    });
  }
}

function isQuotedValue(value: Json): boolean {
  if (typeof value !== 'string' || IS_AS_MEANT.test(value)) return false;
  return READINGS.some(({ type, read }) => (type === 'double' || type === 'date') && read(value) !== undefined);
}

// Sample events come without a mapping, and lack many fields that a rule names and a real index has.
import { isIP } from 'node:net';
import { isJsonObject, stringifyJson, type Json, type JsonObject } from '../../engine/index.ts';
import { SUB_FIELD, type SampleEvent } from './events.ts';

const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d/;
/** For a field that no event has. The first that the query accepts is taken. */
const GUESSES = ['keyword', 'long', 'ip', 'boolean', 'date', 'geo_point'];
const SUB_FIELDS: Readonly<Record<string, JsonObject>> = {
  caseless: { type: 'keyword', normalizer: 'lowercase' },
  keyword: { type: 'keyword' },
  text: { type: 'text' },
};

function typeOf(name: string, values: readonly Json[]): string {
  if (values.some(isJsonObject)) return 'geo_point';
  const written = values.map((value) => stringifyJson(value));
  if (values.every((value) => typeof value === 'boolean')) return 'boolean';
  if (written.every((text) => /^-?\d{1,18}$/.test(text))) return 'long';
  if (written.every((text) => /^-?\d/.test(text))) return 'double';
  if (values.every((value) => ISO_TIME.test(String(value)))) return 'date';
  return /(^|[._])ip$/.test(name) && values.every((value) => isIP(String(value))) ? 'ip' : 'keyword';
}

export class FieldTypes {
  private readonly types = new Map<string, string>();
  private readonly guessed = new Set<string>();

  constructor(events: readonly SampleEvent[], given: Readonly<Record<string, string>>) {
    for (const name of new Set(events.flatMap(({ values }) => [...values.keys()]))) {
      const all = events.flatMap(({ values }) => values.get(name) ?? []);
      this.types.set(name, typeOf(name, all));
    }
    for (const [name, type] of Object.entries(given)) this.types.set(name, type);
  }

  /** Whether it was new. */
  add(name: string): boolean {
    if ([...this.types.keys()].some((known) => `${known}.`.startsWith(`${name}.`))) return false;
    this.types.set(name, GUESSES[0]);
    this.guessed.add(name);
    return true;
  }

  /** Adds the fields that an error misses. Whether any was new. */
  addMissing(reason: string): boolean {
    const missed = [...reason.matchAll(/(?:Unknown column|No matches found for pattern) \[([^\]]+)\]/g)];
    return missed.map(([, name]) => this.add(name.replaceAll('*', 'sample'))).includes(true);
  }

  /** Keeps the first change of one guess that helps. The fields that the error names are tried first. */
  async guessAgain(reason: string, helps: () => Promise<boolean>): Promise<boolean> {
    const isNamed = (name: string): number => Number(reason.includes(name));
    for (const name of [...this.guessed].sort((a, b) => isNamed(b) - isNamed(a))) {
      const before = this.types.get(name) ?? GUESSES[0];
      for (const type of GUESSES.filter((guess) => guess !== before)) {
        this.types.set(name, type);
        if (await helps()) return true;
      }
      this.types.set(name, before);
    }
    return false;
  }

  mappings(): JsonObject {
    const fields = new Map<string, { type: string; fields?: JsonObject }>();
    for (const [name, type] of [...this.types].sort(([a], [b]) => a.length - b.length)) {
      const [, parent, suffix] = (this.guessed.has(name) && SUB_FIELD.exec(name)) || [];
      const isObject =
        parent && [...this.types.keys()].some((it) => it.startsWith(`${parent}.`) && !SUB_FIELD.test(it));
      if (parent === undefined || isObject) fields.set(name, { type });
      else {
        const field = fields.get(parent) ?? { type: 'keyword' };
        fields.set(parent, { ...field, fields: { ...field.fields, [suffix]: SUB_FIELDS[suffix] } });
      }
    }
    return { dynamic: false, properties: Object.fromEntries(fields) };
  }
}

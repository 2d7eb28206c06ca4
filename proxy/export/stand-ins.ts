import { isIP } from 'node:net';
import { JsonNumber, type Json } from '../../engine/index.ts';

type Kind = 'number' | 'date' | 'ip' | 'version' | 'point' | 'text';

const DAY = 86_400_000;
const WRITERS: Readonly<Record<Kind, (rank: number) => string>> = {
  number: String,
  date: (rank) => new Date(Date.UTC(2000, 0) + rank * DAY).toISOString(),
  ip: (rank) => `10.${(rank >> 16) & 255}.${(rank >> 8) & 255}.${rank & 255}`,
  version: (rank) => `0.0.${rank}`,
  point: (rank) => `POINT (${rank % 180} ${Math.floor(rank / 180) % 90})`,
  text: (rank) => `v${String(rank).padStart(7, '0')}`,
};

function kindOf(value: Json, type = ''): Kind {
  if (type.startsWith('date')) return 'date';
  if (/point$|shape$/.test(type)) return 'point';
  if (type === 'ip' || type === 'version') return type;
  if (typeof value !== 'string' || /long$|integer|short|byte|double|float$/.test(type)) return 'number';
  return /^\d{4}-\d\d-\d\d(T|$)/.test(value) ? 'date' : isIP(value) ? 'ip' : 'text';
}

/**
 * Made-up values in place of real ones. Equal values get the same, and numbers, dates and texts keep their order.
 * Nothing else of a value is kept. Each value has to be asked for once before `settle`, and again after it.
 */
export class StandIns {
  private readonly ranks = new Map<Kind, Map<string | number, number>>();

  /** `type` is that of the field, if the value is a field's. */
  of(value: Json, type?: string): Json {
    if (value === null || value === '' || typeof value === 'boolean' || type === 'boolean') return value;
    const kind = kindOf(value, type);
    const ranks = this.ranks.get(kind) ?? new Map<string | number, number>();
    this.ranks.set(kind, ranks);
    const key = keyOf(value, kind);
    if (!ranks.has(key)) ranks.set(key, 0);
    const text = WRITERS[kind](ranks.get(key) ?? 0);
    if (kind !== 'number') return text;
    return new JsonNumber(type === undefined && /[.e]/i.test(String(value)) ? `${text}.0` : text);
  }

  settle(): void {
    for (const ranks of this.ranks.values()) {
      const sorted = [...ranks.keys()].sort((a, b) => (a < b ? -1 : Number(a > b)));
      for (const [at, key] of sorted.entries()) ranks.set(key, at + 1);
    }
  }
}

function keyOf(value: Json, kind: Kind): string | number {
  const text = typeof value === 'object' && !(value instanceof JsonNumber) ? JSON.stringify(value) : String(value);
  if (kind !== 'number' && kind !== 'date') return text;
  const number = kind === 'date' && text.includes('-', 1) ? Date.parse(text) : Number(text);
  return Number.isNaN(number) ? text : number;
}

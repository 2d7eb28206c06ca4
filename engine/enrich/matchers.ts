import type { Block } from '../columns/index.ts';
import { ElasticsearchError, unsupported, ValueFailure } from '../common/index.ts';
import { geometriesIntersect } from '../functions/index.ts';
import type { EnrichView, FieldView } from '../store/index.ts';
import {
  dateFormat,
  DEFAULT_DATE_FORMAT,
  NUMBERS,
  STRINGS,
  toDatetime,
  typeModule,
  WHOLE_NUMBERS,
  type DataType,
  type Scalar,
  type Types,
} from '../types/index.ts';

/** Gives the rows that match one key, ascending. */
type Finder = (key: Scalar) => readonly number[];

/** `indexed` has the values of the match field. */
export function matcherOf(type: EnrichView['type'], field: FieldView, indexed: Block): EnrichView['match'] {
  const finderFor =
    type === 'match' ? termFinder(indexed) : type === 'range' ? rangeFinder(field, indexed) : shapeFinder(indexed);
  return (keys, keyType, onFailure) => {
    const find = finderFor(keyType);
    const known = new Map<Scalar, readonly number[]>();
    const findOnce: Finder = (key) => known.get(key) ?? (known.set(key, find(key)).get(key) as readonly number[]);
    return Array.from({ length: keys.length }, (_, row) => {
      try {
        if (keys.count(row) === 1) return findOnce(keys.at(keys.firstSlot(row)));
        return [...new Set(keys.list(row).flatMap(findOnce))].sort((a, b) => a - b);
      } catch (failure) {
        if (!(failure instanceof ValueFailure)) throw failure;
        onFailure?.(failure);
        return [];
      }
    });
  };
}

function rowsWhere({ length }: Block, test: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < length; row++) if (test(row)) rows.push(row);
  return rows;
}

/** The match field is always a keyword, so a number matches by its text. */
function termFinder(terms: Block): (keyType: DataType) => Finder {
  const rowsOf = new Map<Scalar, number[]>();
  for (let row = 0; row < terms.length; row++) {
    for (const term of terms.list(row)) {
      const rows = rowsOf.get(term);
      if (rows) rows.push(row);
      else rowsOf.set(term, [row]);
    }
  }
  return (keyType) => {
    if (keyType === 'datetime') throw unsupported('a date as the key of a match policy');
    const module = typeModule(keyType);
    return (key) => rowsOf.get(module.print(key)) ?? [];
  };
}

function shapeFinder(shapes: Block): () => Finder {
  return () => (key) =>
    rowsWhere(shapes, (row) => shapes.list(row).some((shape) => geometriesIntersect(shape as string, key as string)));
}

/** For each kind of range: the type of its bounds, and the keys that it takes besides strings. */
const RANGES: Record<string, { readonly bound: DataType; readonly keys: Types }> = {
  integer: { bound: 'integer', keys: WHOLE_NUMBERS },
  long: { bound: 'long', keys: WHOLE_NUMBERS },
  float: { bound: 'double', keys: NUMBERS },
  double: { bound: 'double', keys: NUMBERS },
  date: { bound: 'datetime', keys: ['datetime'] },
  ip: { bound: 'ip', keys: ['ip'] },
};

function rangeFinder({ mappingType, mapping }: FieldView, bounds: Block): (keyType: DataType) => Finder {
  const kind = mappingType.replace('_range', '');
  const { bound, keys } = RANGES[kind];
  const format = kind === 'date' ? dateFormat(String(mapping.format ?? DEFAULT_DATE_FORMAT)) : undefined;
  const parse = (text: string): Scalar => (format ? toDatetime(format.parse(text)) : typeModule(bound).parse(text));
  return (keyType) => {
    const isText = STRINGS.includes(keyType);
    if (!isText && !keys.includes(keyType)) {
      const reason = `ENRICH range and input types are incompatible: range[${kind.toUpperCase()}], input[${keyType.toUpperCase()}]`;
      throw new ElasticsearchError(500, 'esql_illegal_argument_exception', reason);
    }
    return (key) => {
      const parsed = isText ? parse(key as string) : key;
      const point = kind === 'float' ? Math.fround(Number(parsed)) : parsed;
      return rowsWhere(bounds, (row) => {
        const first = bounds.firstSlot(row);
        for (let slot = first; slot < first + bounds.count(row); slot += 2) {
          if (bounds.at(slot) <= point && point <= bounds.at(slot + 1)) return true;
        }
        return false;
      });
    };
  };
}

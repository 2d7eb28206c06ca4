// The events that match the steps of a sequence or a sample, by their join keys.
import { parsingError, unsupported } from '../common/index.ts';
import type { Expression } from '../evaluation/index.ts';
import { loadField } from '../execution/index.ts';
import type { IndexView } from '../store/index.ts';
import { NUMBERS, typeModule, type DataType, type Scalar } from '../types/index.ts';
import type { Search } from './search.ts';
import { checkKeyTypes, keysOf, problemsOfSeries } from './series.ts';
import { stepsOf, type Series } from './tree.ts';

const BYTES_PER_MEMBER = 250;

/** Of an event: the position of its index among those searched, and its row there. */
export interface Place {
  readonly at: number;
  readonly row: number;
}

/** Null where an optional key has no value. */
export type Key = { readonly type: DataType; readonly value: Scalar } | null;

interface Member extends Place {
  /** The steps that it matches, counted as they are written. */
  readonly steps: number[];
}

export interface Group {
  readonly keys: readonly Key[];
  /** In the order of the indices and their rows. */
  readonly members: readonly Member[];
}

export interface Matches {
  /** A missing event is null. */
  readonly found: readonly { readonly keys: readonly Key[]; readonly events: readonly (Place | null)[] }[];
  /** The join keys for which a correct server may give other events. */
  readonly freeKeys: readonly (readonly Key[])[];
  /** Whether `size` or a pipe may keep other matches. */
  readonly isCutFree: boolean;
}

export function nanosOf(type: DataType, value: Scalar): bigint {
  return BigInt(value as bigint | number) * (type === 'date_nanos' ? 1n : 1_000_000n);
}

/** Keys of two steps may differ in type, within one family. */
function comparable({ type, value }: NonNullable<Key>): Scalar {
  return type === 'datetime' ? nanosOf(type, value) : value;
}

function compareKey(a: Key, b: Key): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  const [left, right] = [comparable(a), comparable(b)];
  return NUMBERS.includes(a.type)
    ? Number(left > right) - Number(left < right)
    : typeModule(a.type).compare(left, right);
}

/** An event has every combination of the values of its keys. Without a value it has none, unless the key is optional. */
function keyReader(
  keys: readonly Expression[],
  areOptional: readonly boolean[],
  index: IndexView,
  { context }: Search,
): (row: number) => Key[][] {
  const blocks = keys.map((key) => (key.kind === 'column' ? loadField(index, key.name, key.type) : undefined));
  return (row) =>
    keys.reduce<Key[][]>(
      (combinations, { type }, at) => {
        const values = [...new Set(blocks[at]?.list(row))].map((value) => ({ type, value }));
        const choices = values.length === 0 && areOptional[at] ? [null] : values;
        context.budget.checkRoom(combinations.length * choices.length * BYTES_PER_MEMBER);
        return combinations.flatMap((before) => choices.map((choice) => [...before, choice]));
      },
      [[]],
    );
}

export function checkForm(series: Series): void {
  const [problem] = problemsOfSeries(series);
  if (problem) throw parsingError(problem.source, problem.message);
}

/** In ascending order of their keys, null first. */
export function groupsOf(series: Series, search: Search): Group[] {
  const { budget } = search.context;
  const steps = stepsOf(series).map((step) => {
    const areOptional = [...series.keys, ...step.keys].map((key) => {
      if (key.kind !== 'field') throw unsupported(`the join key [${key.source.text}], which is no field,`);
      return key.isOptional;
    });
    return { rowsOf: search.selector(step), keys: keysOf(series, step, search.scope), areOptional };
  });
  for (const [at, { keys }] of steps.entries())
    for (const earlier of steps.slice(0, at)) checkKeyTypes(earlier.keys, keys, series.kind);

  const groups = new Map<string, { keys: Key[]; members: Map<string, Member> }>();
  for (const [step, { rowsOf, keys: columns, areOptional }] of steps.entries()) {
    for (const [at, index] of search.indices.entries()) {
      const read = keyReader(columns, areOptional, index, search);
      for (const row of rowsOf(index)) {
        for (const keys of read(row)) {
          budget.hold(BYTES_PER_MEMBER);
          const id = JSON.stringify(keys.map((key) => key && String(comparable(key))));
          const group = groups.get(id) ?? { keys, members: new Map<string, Member>() };
          const member = group.members.get(`${at} ${row}`) ?? { at, row, steps: [] };
          member.steps.push(step);
          group.members.set(`${at} ${row}`, member);
          groups.set(id, group);
        }
        budget.checkTime();
      }
    }
  }
  return [...groups.values()]
    .map(({ keys, members }) => ({ keys, members: [...members.values()].sort((a, b) => a.at - b.at || a.row - b.row) }))
    .sort((a, b) => a.keys.reduce((order, key, at) => order || compareKey(key, b.keys[at]), 0));
}

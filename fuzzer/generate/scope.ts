import {
  ElasticsearchError,
  printQuery,
  type AnswerColumn,
  type ast,
  type DataType,
  type Dialect,
  type Engine,
} from '../../engine/index.ts';
import type { Random } from '../random.ts';
import type { Setting } from '../world/generate-world.ts';
import type { Callable } from './signatures.ts';

/** The part of the language that both targets have. */
export interface Language {
  readonly dialect: Dialect;
  readonly commands: ReadonlySet<ast.Command['kind']>;
  readonly functions: readonly Callable[];
}

export interface Column {
  readonly name: string;
  readonly type: DataType;
  /** Its type differs from index to index, so that only a conversion can read it. */
  readonly isUnion: boolean;
}

/** All that the next command of a query may draw on. */
export interface Scope {
  readonly random: Random;
  readonly language: Language;
  readonly setting: Setting;
  readonly columns: readonly Column[];
  readonly earlier: readonly ast.Command[];
}

function columnOf({ name, type, originalTypes = [] }: AnswerColumn): Column {
  return { name, type: type === 'date' ? 'datetime' : (type as DataType), isUnion: originalTypes.length > 1 };
}

export function columnsOfType({ columns }: Scope, types: readonly DataType[]): Column[] {
  return columns.filter(({ type }) => types.includes(type));
}

/** Later columns are those that the query made, and what is done with them is where plans go wrong. */
export function pickColumn({ random, earlier }: Scope, columns: readonly Column[]): Column {
  return random.pick(earlier.length > 1 && random.chance(0.4) ? columns.slice(-2) : columns);
}

/** Mostly a new name, and now and then one that shadows a column. */
export function nameForColumn({ random, columns, earlier }: Scope, at: number): string {
  return columns.length > 0 && random.chance(0.12) ? random.pick(columns).name : `${'xyzw'[at % 4]}${earlier.length}`;
}

/** Nothing if the engine refuses the query. If it crashes on it, the oracles will say so. */
export function columnsAfter(engine: Engine, commands: readonly ast.Command[]): Column[] | undefined {
  try {
    return engine.check(printQuery({ commands })).map(columnOf);
  } catch (error) {
    return error instanceof ElasticsearchError ? undefined : [];
  }
}

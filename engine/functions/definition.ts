import type { Block } from '../columns/index.ts';
import type { Budget, Certainty, Precision, Problem, Source } from '../common/index.ts';
import type { Dialect, Since } from '../dialect/index.ts';
import type { DataType, Rounding, Types, Value } from '../types/index.ts';

export interface Parameter {
  readonly name: string;
  /** Every type that some signature takes here. `null` is always taken. */
  readonly types: Types;
  /** What stands in `must be [...]` when another type is given. */
  readonly expects: string;
  readonly optional?: boolean;
  /** Only for a trailing optional parameter: earlier dialects lack it. */
  readonly since?: Since;
  /** Only the last parameter: it may be repeated. */
  readonly variadic?: boolean;
  /** Values that make sense here, where few do (a unit, a sort order, a pattern). For the fuzzer and the docs. */
  readonly examples?: readonly Value[];
  /** Only a constant is taken. For the fuzzer and the docs; `check` or `bind` words the refusal. */
  readonly constant?: boolean;
}

export interface Argument {
  readonly type: DataType;
  readonly source: Source;
  /** As a message names it: a column by its name, without backticks, and anything else by its text. */
  readonly name: string;
  /** `field`: a column that comes straight from an index. `column`: any other column. */
  readonly form: 'literal' | 'field' | 'column' | 'call';
  /** It is an expression of literals, with no column in it. */
  readonly foldable: boolean;
  /**
   * Its value where that is the same for all rows, else undefined. In `check` and `returns`, only an expression of
   * literals counts; in `bind`, so does a column that ROW or EVAL set to one.
   */
  constant(): Value | undefined;
}

export interface Option {
  readonly type: DataType;
  readonly value: Value;
}

/** A trailing `{"key": value}`. */
export interface CallOptions {
  readonly source: Source;
  readonly entries: ReadonlyMap<string, Option>;
}

/** One use of a function in a query. */
export interface CallSite {
  readonly source: Source;
  readonly args: readonly Argument[];
  readonly options?: CallOptions;
  readonly dialect: Dialect;
}

/** A call that passed the type check, in a query that is about to run. */
export interface BoundCall extends CallSite {
  readonly type: DataType;
  /** The query's clock, in milliseconds. */
  readonly now: bigint;
  /** The request's `locale`. */
  readonly locale?: string;
  /** A Java zone id. Without it, UTC. */
  readonly timeZone?: string;
  /** A kernel whose result can outgrow its arguments asks `checkValue` before it makes the result. */
  readonly budget: Budget;
}

interface Definition {
  /** In lower case. An operator goes by its `ast.Operator`. */
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly since?: Since;
  /** One sentence, for the docs. */
  readonly description: string;
  readonly parameters: readonly Parameter[];
  /** `@timestamp` follows the written arguments as one more. It is not among `parameters`. */
  readonly readsTimestamp?: boolean;
  /** Takes a trailing `{"key": value}`. */
  readonly takesOptions?: boolean;
  /** For a function that is older than its options. */
  readonly optionsSince?: Since;
  /** Where Elasticsearch words a wrong number of arguments otherwise than `parameters` implies. */
  readonly arityMessage?: (given: number) => string | undefined;
  /**
   * Replaces the default type check, `checkParameters`, which it may call. Gives the message of the first problem.
   * It must decide from the types alone whatever can be so decided: the signatures are derived by trying it.
   */
  readonly check?: (call: CallSite) => string | undefined;
  /** A problem that Elasticsearch reports only once all names and types of the query are resolved. */
  readonly lateCheck?: (call: CallSite) => string | undefined;
  readonly returns: DataType | ((call: CallSite) => DataType);
  /** Problems that Elasticsearch finds only once constants have been propagated. They are reported before `bind`. */
  readonly validate?: (call: BoundCall) => readonly Problem[];
  /** How far two correct implementations may differ, given exact inputs. The default is `exact`. */
  readonly precision?: Precision;
  /**
   * Given a multivalue whose order is free, the result's order is free too, unless the function has `ignored` that
   * order, or has `read` it and may give anything. A `freed` result has a free order whatever was given.
   */
  readonly valueOrder?: 'ignored' | 'read' | 'freed';
}

export interface ScalarFunction extends Definition {
  /** A `grouping` function may stand only in STATS … BY, or in an aggregate when BY has the same call. */
  readonly kind: 'scalar' | 'operator' | 'grouping';
  /** Makes this the function behind `::type`, and one that can settle a union type. */
  readonly convertsTo?: DataType;
  /** Without this, an argument that is null for all rows makes the result null, and `bind` is not called. */
  readonly seesNulls?: boolean;
  /** Without this, a string literal is cast to the type of a parameter that takes no strings. */
  readonly keepsStrings?: boolean;
  /** Chooses the code for these types and constants, once for each query. May throw an ElasticsearchError. */
  readonly bind: (call: BoundCall) => Kernel;
}

/**
 * How the evaluator hands an argument to a `row` kernel.
 *
 * | Mode | Null | Multivalue |
 * |---|---|---|
 * | `single` | the result is null | the result is null, with a warning |
 * | `nullable` | passed as null | the result is null, with a warning |
 * | `list` | the result is null | passed, as an array that the kernel may change; so is a single value |
 * | `nullable list` | passed as an empty array | as for `list` |
 */
export type ArgumentMode = 'single' | 'nullable' | 'list' | 'nullable list';

/**
 * What `run` comes down to for one or two arguments that are exact as doubles, longs and dates included, so that large
 * blocks need no bigints. A constant that is no number is NaN. A `long` result is used only if it is a safe integer.
 */
export type OnNumbers = (left: number, right: number) => number | boolean;

/** A kernel throws a ValueFailure for a null and a warning, and an ElasticsearchError to fail the query. */
export type Kernel =
  /** Once for each row. `modes` defaults to `single`; its last entry stands for all further arguments. */
  | {
      readonly shape: 'row';
      readonly modes?: readonly ArgumentMode[];
      /** It matches a regular expression that can take very long, and so runs under a time limit. */
      readonly backtracks?: boolean;
      readonly run: (...args: never[]) => Value;
      readonly onNumbers?: OnNumbers;
      /** It rounds a date down to these intervals. */
      readonly rounding?: Rounding;
    }
  /** Once for each value of the first argument. A value that fails is left out, with a warning. */
  | { readonly shape: 'each'; readonly run: (value: never) => Value }
  /** For functions that evaluate an argument only on some rows, or that treat nulls and multivalues their own way. */
  | { readonly shape: 'block'; readonly run: (input: BlockInput) => Block };

export interface BlockInput {
  readonly length: number;
  /** Evaluates an argument on all rows, or on the given ones alone. */
  evaluate(argument: number, rows?: Int32Array): Block;
  /** Records a failure at the call, or at another place. `treatedAs` words the heading, and defaults to `null`. */
  warn(javaClass: string, message: string, at?: { source: Source; treatedAs?: 'null' | 'false' }): void;
}

export interface Sample {
  /** In milliseconds. */
  readonly time: number;
  readonly value: number;
}

/** The samples of one time series within one bucket: at least one, in order of time. */
export interface Samples {
  readonly samples: readonly Sample[];
  readonly type: DataType;
  /** Absent where the query has no time bucket. */
  readonly edges?: { readonly start: number; readonly end: number };
  /** The nearest samples of the adjacent buckets. */
  readonly before?: Sample;
  readonly after?: Sample;
}

export type SampleRule = (bucket: Samples) => number | null;

export interface AggregateFunction extends Definition {
  readonly kind: 'aggregate';
  /** How many leading arguments are evaluated for each row. The default is 1; the others are constants. */
  readonly inputs?: number;
  /** Its state grows with its input, which therefore counts against the query's memory. */
  readonly keepsValues?: boolean;
  /** It aggregates one time series, after TS: by a rule over its samples, or as `bind` does, over its `rows` in order. */
  readonly overTime?: SampleRule | 'rows';
  readonly bind: (call: BoundCall, warn: BlockInput['warn']) => Accumulator;
}

/** The state of one aggregate, for all groups. Groups are numbered from 0 as they appear. */
export interface Accumulator {
  /** Row i of the inputs belongs to `groups[i]`, which is below `groupCount`. */
  add(inputs: readonly Block[], groups: Int32Array, groupCount: number): void;
  /** One row for each group, also for a group that was given no rows. */
  finish(groupCount: number): Block;
  /** After `finish`: how sure the result is, where that depends on the input. Overrides `precision`. */
  certainty?(): Certainty;
}

/** A full-text function. `search/` reads its arguments and runs it against an index. */
export interface SearchFunction extends Definition {
  readonly kind: 'search';
}

/** Known by name, and answered with `unsupported_by_engine`. */
export interface UnsupportedFunction extends Pick<Definition, 'name' | 'aliases' | 'since' | 'description'> {
  readonly kind: 'unsupported';
}

export type SupportedFunction = ScalarFunction | AggregateFunction | SearchFunction;
export type FunctionDefinition = SupportedFunction | UnsupportedFunction;

import type { Block } from '../../columns/index.ts';
import { EXACT, type Certainty } from '../../common/index.ts';
import {
  LISTABLES,
  RANGES,
  SORTABLES,
  toList,
  typeModule,
  WHOLE_NUMBERS,
  type DataType,
  type Scalar,
  type TypeModule,
} from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall, CallSite, Parameter } from '../definition.ts';
import { typeOfFirst } from '../multivalue/call.ts';
import { checkParameters } from '../type-check.ts';
import { groupedValues, resultsOf } from './grouped-values.ts';
import { checkSetting } from './parameters.ts';

/** The distinct values of each group, by their grouping key, in the order in which they came. */
class DistinctValues {
  private readonly groups: (Map<Scalar, Scalar> | undefined)[] = [];
  private readonly module: TypeModule;

  constructor(type: DataType) {
    this.module = typeModule(type);
  }

  add(block: Block, rowGroups: Int32Array, groupCount: number): void {
    while (this.groups.length < groupCount) this.groups.push(undefined);
    const { length, values, groups } = groupedValues(block, rowGroups);
    for (let i = 0; i < length; i++) {
      const value = values[i];
      (this.groups[groups[i]] ??= new Map()).set(this.module.key ? this.module.key(value) : value, value);
    }
  }

  of(group: number): Scalar[] {
    return [...(this.groups[group]?.values() ?? [])];
  }

  sizes(): number[] {
    return this.groups.map((values) => values?.size ?? 0);
  }
}

const DEFAULT_PRECISION_THRESHOLD = 3000;
/** Up to its threshold the sketch keeps 25 bits of each value's hash, so that two values may count as one. */
const HASH_RANGE = 2 ** 25;
const NEGLIGIBLE_COLLISIONS = 1e-4;

/** The number of HyperLogLog registers that a precision threshold buys. */
function registersFor(threshold: number): number {
  const bits = Math.floor(Math.log2(Math.max(4 * Math.ceil(threshold / 0.75), 1))) + 1;
  return 2 ** Math.min(Math.max(bits, 4), 18);
}

function sketchCertainty(sizes: readonly number[], threshold: number): Certainty {
  const registers = registersFor(threshold);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  if (largest > (registers * 3) / 16) {
    return { precision: 'approximate', absoluteError: Math.ceil((4 * largest) / Math.sqrt(registers)) };
  }
  const collisions = (size: number): number => (size * (size - 1)) / 2 / HASH_RANGE;
  if (sizes.reduce((sum, size) => sum + collisions(size), 0) < NEGLIGIBLE_COLLISIONS) return EXACT;
  return { precision: 'float', absoluteError: Math.ceil(6 * Math.sqrt(collisions(largest))) + 1 };
}

function countDistinct({ args }: BoundCall): Accumulator {
  const distinct = new DistinctValues(args[0].type);
  const [given = DEFAULT_PRECISION_THRESHOLD] = toList(args.at(1)?.constant() ?? null) as (number | bigint)[];
  const threshold = Number(BigInt.asIntN(32, BigInt(given)));
  return {
    add: ([block], groups, groupCount) => distinct.add(block, groups, groupCount),
    finish(groupCount) {
      const sizes = distinct.sizes();
      return resultsOf('long', groupCount, (group) => BigInt(sizes.at(group) ?? 0));
    },
    certainty: () =>
      args[0].type === 'boolean' || args[0].foldable ? EXACT : sketchCertainty(distinct.sizes(), threshold),
  };
}

function values({ type }: BoundCall): Accumulator {
  const distinct = new DistinctValues(type);
  return {
    add: ([block], groups, groupCount) => distinct.add(block, groups, groupCount),
    finish: (groupCount) => resultsOf(type, groupCount, (group) => distinct.of(group)),
    certainty: () => (distinct.sizes().some((size) => size > 1) ? { precision: 'exact', isSet: true } : EXACT),
  };
}

const COUNT_PARAMETERS: readonly Parameter[] = [
  {
    name: 'field',
    types: [...SORTABLES.filter((type) => type !== 'unsigned_long'), 'flattened'],
    expects: 'any exact type except unsigned_long, _source, or counter types',
  },
  {
    name: 'precision',
    types: WHOLE_NUMBERS,
    expects: 'integer',
    optional: true,
    constant: true,
    examples: [100, 3000],
  },
];

function checkCountDistinct(call: CallSite): string | undefined {
  const fieldProblem = checkParameters({ ...call, args: call.args.slice(0, 1) }, COUNT_PARAMETERS, false);
  if (fieldProblem !== undefined || call.args.length === 1) return fieldProblem;
  return checkParameters(call, COUNT_PARAMETERS) ?? checkSetting(call);
}

export const COLLECTABLE: Parameter = {
  name: 'field',
  types: LISTABLES,
  expects: 'any type except unsigned_long',
};

export const distinctAggregates: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    name: 'count_distinct',
    keepsValues: true,
    description: 'The number of distinct values, which Elasticsearch estimates beyond a precision threshold.',
    parameters: COUNT_PARAMETERS,
    check: checkCountDistinct,
    returns: 'long',
    precision: 'approximate',
    valueOrder: 'ignored',
    bind: countDistinct,
  },
  {
    kind: 'aggregate',
    name: 'values',
    keepsValues: true,
    description: 'The distinct values, as a multivalue in any order.',
    parameters: [{ ...COLLECTABLE, types: [...LISTABLES, ...RANGES] }],
    returns: typeOfFirst,
    valueOrder: 'ignored',
    bind: values,
  },
];

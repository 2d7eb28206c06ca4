import { bytesOfValue } from '../../columns/index.ts';
import { EXACT, unsupported, type Budget } from '../../common/index.ts';
import { SIGNED_NUMBERS, STRINGS, typeModule, withoutText, type Scalar } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall, CallSite, Parameter } from '../definition.ts';
import { directionOf, printOrder } from '../multivalue/call.ts';
import { checkParameters, wrongType } from '../type-check.ts';
import { groupedValues, resultsOf } from './grouped-values.ts';
import { checkConstant, checkField, checkLimitType, checkLimitValue, LIMIT } from './parameters.ts';

/** The first `limit` items of each group. Others are dropped in batches. */
class Leaders<T extends Scalar | readonly Scalar[]> {
  private readonly items: T[][] = [];
  /** Once `limit` items are known, the last of them: no later item matters. */
  private readonly bars: (T | undefined)[] = [];

  constructor(
    private readonly limit: number,
    private readonly compare: (a: T, b: T) => number,
    private readonly budget: Budget,
  ) {}

  add(group: number, item: T): void {
    while (this.items.length <= group) {
      this.items.push([]);
      this.bars.push(undefined);
    }
    const bar = this.bars[group];
    if (bar !== undefined && this.compare(item, bar) >= 0) return;
    this.budget.hold(bytesOfValue(item));
    if (this.items[group].push(item) < 2 * this.limit + 16) return;
    const dropped = this.items[group].sort(this.compare).splice(this.limit);
    this.budget.hold(-dropped.reduce((sum, item) => sum + bytesOfValue(item), 0));
    this.bars[group] = this.items[group][this.limit - 1];
  }

  of(group: number): T[] {
    return (this.items.at(group) ?? []).sort(this.compare).slice(0, this.limit);
  }
}

function orderOf({ args }: BoundCall): (a: Scalar, b: Scalar) => number {
  const module = typeModule(args[0].type);
  const direction = directionOf(args.at(2)?.constant()) ?? 1;
  return (a, b) => direction * module.compare(a, b);
}

function topValues(call: BoundCall): Accumulator {
  const leaders = new Leaders(call.args[1].constant() as number, orderOf(call), call.budget);
  return {
    add([block], rowGroups) {
      const { length, values, groups } = groupedValues(block, rowGroups);
      for (let i = 0; i < length; i++) leaders.add(groups[i], values[i]);
    },
    finish: (groupCount) => resultsOf(call.type, groupCount, (group) => leaders.of(group)),
  };
}

/** The fourth argument in the rows with the top values. One more is kept, to see whether the last place is tied. */
function topOutputs(call: BoundCall): Accumulator {
  const limit = call.args[1].constant() as number;
  const order = orderOf(call);
  const leaders = new Leaders<readonly [Scalar, Scalar]>(limit + 1, ([a], [b]) => order(a, b), call.budget);
  let isTied = false;
  return {
    add([keys, , , outputs], groups) {
      for (let row = 0; row < keys.length; row++) {
        if (keys.count(row) === 0) continue;
        if (keys.count(row) > 1 || outputs.count(row) !== 1)
          throw unsupported('TOP with an output field, over multivalues or null outputs');
        leaders.add(groups[row], [keys.at(keys.firstSlot(row)), outputs.at(outputs.firstSlot(row))]);
      }
    },
    finish: (groupCount) =>
      resultsOf(call.type, groupCount, (group) => {
        const rows = leaders.of(group);
        isTied ||= rows.some(([key], i) => i > 0 && order(rows[i - 1][0], key) === 0);
        return rows.slice(0, limit).map(([, output]) => output);
      }),
    certainty: () => (isTied ? { precision: 'volatile' } : EXACT),
  };
}

const FIELD: Parameter = {
  name: 'field',
  types: ['boolean', 'datetime', 'ip', ...STRINGS, ...SIGNED_NUMBERS],
  expects: 'boolean, date, ip, string or numeric except unsigned_long or counter types',
};
const ORDER: Parameter = {
  name: 'order',
  types: STRINGS,
  expects: 'string',
  constant: true,
  examples: ['asc', 'desc'],
};
const OUTPUT: Parameter = { ...FIELD, name: 'outputField', optional: true };

function checkOrderType(call: CallSite): string | undefined {
  if (call.args.length < 3) return undefined;
  return (
    checkConstant(call, 2) ?? (STRINGS.includes(call.args[2].type) ? undefined : wrongType(call, 2, ORDER.expects))
  );
}

function checkOrderValue({ source, args }: CallSite): string | undefined {
  const order = args.at(2)?.constant() as string | readonly string[] | undefined;
  if (order === undefined || directionOf(order)) return undefined;
  return `Invalid order value in [${source.text}], expected [ASC, DESC] but got [${printOrder(order)}]`;
}

const TOP: AggregateFunction = {
  kind: 'aggregate',
  name: 'top',
  description: 'The least or the greatest values, in order and with their duplicates.',
  parameters: [FIELD, LIMIT, ORDER],
  check: (call) =>
    checkField(call, FIELD, true) ??
    checkLimitType(call) ??
    checkOrderType(call) ??
    checkParameters(call, [FIELD, LIMIT, ORDER, OUTPUT]) ??
    checkLimitValue(call) ??
    checkOrderValue(call),
  returns: ({ args }) => withoutText((args.at(3) ?? args[0]).type),
  valueOrder: 'ignored',
  bind: topValues,
};

export const tops: readonly AggregateFunction[] = [
  TOP,
  {
    ...TOP,
    since: '9.3',
    description: 'The least or the greatest values, or what another field holds in their rows.',
    parameters: [FIELD, LIMIT, { ...ORDER, optional: true }, OUTPUT],
    inputs: 4,
    arityMessage: () => 'expects minimum two, maximum four arguments',
    bind: (call) => (call.args.length === 4 ? topOutputs(call) : topValues(call)),
  },
];

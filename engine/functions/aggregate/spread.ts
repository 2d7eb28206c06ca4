import { withRoom, type Block } from '../../columns/index.ts';
import type { Certainty } from '../../common/index.ts';
import type { Accumulator, AggregateFunction } from '../definition.ts';
import { groupedValues, resultsOf } from './grouped-values.ts';
import { NUMBER } from './parameters.ts';
import { roundingCertainty } from './totals.ts';

const STATE = { count: 0, mean: 1, squares: 2, size: 3 } as const;

/** Welford's method. Where the squares overflow, the result is null and there is no warning. */
class Spread implements Accumulator {
  private state: Float64Array = new Float64Array();
  private groupCount = 0;

  constructor(private readonly isSquared: boolean) {}

  add([block]: readonly Block[], rowGroups: Int32Array, groupCount: number): void {
    const { length, values, groups } = groupedValues(block, rowGroups);
    const state = (this.state = withRoom(this.state, groupCount * STATE.size));
    for (let i = 0; i < length; i++) {
      const value = Number(values[i]);
      const at = groups[i] * STATE.size;
      const distance = value - state[at + STATE.mean];
      state[at + STATE.mean] += distance / ++state[at + STATE.count];
      state[at + STATE.squares] += distance * (value - state[at + STATE.mean]);
    }
  }

  finish(groupCount: number): Block {
    this.state = withRoom(this.state, groupCount * STATE.size);
    this.groupCount = groupCount;
    return resultsOf('double', groupCount, (group) => {
      const result = this.result(group);
      return Number.isFinite(result) ? result : null;
    });
  }

  certainty(): Certainty {
    return roundingCertainty(
      this.groupCount,
      (group) => this.result(group),
      (group) => this.uncertainty(group),
    );
  }

  private variance(group: number): number {
    return this.state[group * STATE.size + STATE.squares] / this.state[group * STATE.size + STATE.count];
  }

  private result(group: number): number {
    return this.isSquared ? this.variance(group) : Math.sqrt(this.variance(group));
  }

  /** The rounding of the mean counts, which is much where the values are large and close together. */
  private uncertainty(group: number): number {
    const count = this.state[group * STATE.size + STATE.count];
    const deviation = Math.sqrt(this.variance(group));
    if (count < 2 || !Number.isFinite(deviation)) return 0;
    const mean = Math.abs(this.state[group * STATE.size + STATE.mean]);
    const error = 4 * Number.EPSILON * Math.sqrt(count) * (mean + deviation);
    return this.isSquared ? error * (2 * deviation + error) : error;
  }
}

const SPREAD = {
  kind: 'aggregate',
  parameters: [NUMBER],
  returns: 'double',
  precision: 'float',
  valueOrder: 'ignored',
} as const;

export const spreads: readonly AggregateFunction[] = [
  {
    ...SPREAD,
    name: 'std_dev',
    since: '8.18',
    description: 'The population standard deviation of the values.',
    bind: () => new Spread(false),
  },
  {
    ...SPREAD,
    name: 'variance',
    aliases: ['std_var'],
    since: '9.3',
    description: 'The population variance of the values.',
    bind: () => new Spread(true),
  },
];

import type { Block } from '../../columns/index.ts';
import type { Certainty } from '../../common/index.ts';
import type { Accumulator, AggregateFunction } from '../definition.ts';
import { groupedValues, resultsOf, withRoom } from './grouped-values.ts';
import { NUMBER } from './parameters.ts';
import { roundingCertainty } from './totals.ts';

const STATE = { count: 0, mean: 1, squares: 2, size: 3 } as const;

/** Welford's method. Where the squares overflow, the result is null and there is no warning. */
class StandardDeviation implements Accumulator {
  private state: Float64Array = new Float64Array();
  private groupCount = 0;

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
      const deviation = this.deviation(group);
      return Number.isFinite(deviation) ? deviation : null;
    });
  }

  certainty(): Certainty {
    return roundingCertainty(
      this.groupCount,
      (group) => this.deviation(group),
      (group) => this.uncertainty(group),
    );
  }

  private deviation(group: number): number {
    return Math.sqrt(this.state[group * STATE.size + STATE.squares] / this.state[group * STATE.size + STATE.count]);
  }

  /** The rounding of the mean counts, which is much where the values are large and close together. */
  private uncertainty(group: number): number {
    const count = this.state[group * STATE.size + STATE.count];
    const deviation = this.deviation(group);
    if (count < 2 || !Number.isFinite(deviation)) return 0;
    const mean = Math.abs(this.state[group * STATE.size + STATE.mean]);
    return 4 * Number.EPSILON * Math.sqrt(count) * (mean + deviation);
  }
}

export const standardDeviation: AggregateFunction = {
  kind: 'aggregate',
  name: 'std_dev',
  description: 'The population standard deviation of the values.',
  parameters: [NUMBER],
  returns: 'double',
  valueOrder: 'ignored',
  bind: () => new StandardDeviation(),
};

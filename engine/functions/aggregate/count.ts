import { Block } from '../../columns/index.ts';
import { REPRESENTABLES, TEMPORAL_AMOUNTS } from '../../types/index.ts';
import type { Accumulator, AggregateFunction } from '../definition.ts';
import { withRoom } from './grouped-values.ts';

class Count implements Accumulator {
  private counts: Float64Array = new Float64Array();

  add([block]: readonly Block[], groups: Int32Array, groupCount: number): void {
    const counts = (this.counts = withRoom(this.counts, groupCount));
    if (block.nulls || block.offsets)
      for (let row = 0; row < block.length; row++) counts[groups[row]] += block.count(row);
    else for (let row = 0; row < block.length; row++) counts[groups[row]]++;
  }

  finish(groupCount: number): Block {
    const counts = withRoom(this.counts, groupCount).subarray(0, groupCount);
    return new Block('int64', groupCount, BigInt64Array.from(counts, BigInt));
  }
}

export const count: AggregateFunction = {
  kind: 'aggregate',
  name: 'count',
  description: 'The number of values, or of rows when given `*` or nothing.',
  parameters: [
    {
      name: 'field',
      types: [...REPRESENTABLES, ...TEMPORAL_AMOUNTS, '_source'],
      expects: 'any type except counter types',
      optional: true,
    },
  ],
  arityMessage: () => 'expects exactly one argument',
  returns: 'long',
  valueOrder: 'ignored',
  bind: () => new Count(),
};

import { ElasticsearchError, illegalArgument } from '../common/index.ts';
import { parseJavaDouble, printFloat } from '../types/index.ts';
import type { FuzzyOptions } from './fields/search-field.ts';

function wronglyConfigured(reason: string): ElasticsearchError {
  return new ElasticsearchError(400, 'parse_exception', reason);
}

/** Reads `0`, `1`, `2`, `AUTO`, or `AUTO:3,6`, which names the lengths from which one and two edits are allowed. */
export function readFuzziness(text: string): FuzzyOptions['edits'] {
  if (!text) throw illegalArgument('fuzziness cannot be null or empty.');
  const upper = text.toUpperCase();
  if (upper === 'AUTO') return readFuzziness('AUTO:3,6');
  if (upper.startsWith('AUTO:')) {
    const limits = upper.slice('AUTO:'.length).split(',');
    if (limits.length !== 2) throw wronglyConfigured('failed to find low and high distance values');
    if (!limits.every((limit) => /^[+-]?\d+$/.test(limit)))
      throw wronglyConfigured(`failed to parse [${upper}] as a "auto:int,int"`);
    const [low, high] = limits.map(Number);
    if (low < 0 || low > high) {
      throw wronglyConfigured(`fuzziness wrongly configured [${upper}]. Must be 0 < lower value <= higher value.`);
    }
    return (length) => Number(length >= low) + Number(length >= high);
  }
  const edits = parseJavaDouble(upper);
  if (edits === undefined) throw illegalArgument(`fuzziness cannot be [${text}].`);
  if (!Number.isInteger(edits))
    throw illegalArgument(`fuzziness needs to be one of 0.0, 1.0 or 2.0 but was ${printFloat(edits)}`);
  if (edits < 0 || edits > 2) throw illegalArgument(`Valid edit distances are [0, 1, 2] but was [${edits}]`);
  return () => edits;
}

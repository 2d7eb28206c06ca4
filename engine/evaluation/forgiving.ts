import { ElasticsearchError } from '../common/index.ts';
import type { EvaluationContext } from './context.ts';

/** In a run that forgives, gives a function that gives `otherwise` where this one would have the query refused. */
export function forgiving<A extends unknown[], R, O>(
  { forgives }: EvaluationContext,
  work: (...args: A) => R,
  otherwise: O,
): (...args: A) => R | O {
  if (!forgives) return work;
  return (...args) => {
    try {
      return work(...args);
    } catch (error) {
      if (error instanceof ElasticsearchError && error.status === 400) return otherwise;
      throw error;
    }
  };
}

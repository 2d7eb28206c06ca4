import { fault } from './faults.ts';
import type { Query } from './query.ts';

function wholeNumber(text: string): number {
  if (!/^[+-]?\d+$/.test(text)) throw fault(`For input string: "${text}"`);
  return Number(text);
}

/** Reads `2`, `-1`, `75%`, `-25%`, and conditions such as `2<-25% 9<-3`, which hold above so many clauses. */
function requiredCount(specification: string, clauses: number): number {
  const text = specification.trim();
  if (text.includes('<')) {
    let count = clauses;
    for (const condition of text
      .split('<')
      .map((part) => part.trim())
      .join('<')
      .split(' ')) {
      const [threshold, rule = ''] = condition.split('<');
      if (clauses <= wholeNumber(threshold)) break;
      count = requiredCount(rule, clauses);
    }
    return count;
  }
  const share = text.includes('%') ? (clauses * wholeNumber(text.slice(0, -1))) / 100 : wholeNumber(text);
  return Math.max(0, share < 0 ? clauses + Math.trunc(share) : Math.trunc(share));
}

/** It has a meaning only for a query made of clauses. */
export function withMinimumShouldMatch(query: Query, specification: string | undefined): Query {
  if (specification === undefined || query.kind !== 'boolean') return query;
  const optional = query.clauses.filter(({ occur }) => occur === 'should').length;
  return { ...query, minimumShouldMatch: requiredCount(specification, optional) };
}

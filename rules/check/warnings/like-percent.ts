import { warning, type Finding, type Span } from '../finding.ts';

/** A pattern with a true wildcard means its `%`, and so does one that spells a byte of a URL. */
export function likePercent(pattern: string | undefined, source: Span): Finding[] {
  if (pattern === undefined || /[*?]/.test(pattern) || !/^%|%$|%(?![\da-f]{2})/i.test(pattern)) return [];
  const suggestion = `the wildcard is *: ${JSON.stringify(pattern.replaceAll('%', '*'))}`;
  return [warning('like-percent', source, '% is no wildcard here, and matches only a percent sign', suggestion)];
}

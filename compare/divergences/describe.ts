import { DIVERGENCES } from './known/index.ts';

/** What a user is told of a known divergence. The sentences are Markdown with nothing but `code` in it. */
export interface KnownBug {
  readonly id: string;
  readonly summary: string;
  /** Such as `8.16 to 8.19`, or `8.19`. */
  readonly releases: string;
  /** The address of a public report. */
  readonly report?: string;
  /** How to write the query so that Elasticsearch answers it rightly. */
  readonly workaround?: string;
}

/** Also finds a divergence by the id of one that was merged into it. A stored result may name one that is gone. */
export function describeDivergence(id: string): KnownBug | undefined {
  const found = DIVERGENCES.find((it) => it.id === id || it.formerIds?.includes(id));
  if (!found) return undefined;
  const { summary, versions, report, workaround } = found;
  return { id: found.id, summary, releases: [...new Set(versions)].join(' to '), report, workaround };
}

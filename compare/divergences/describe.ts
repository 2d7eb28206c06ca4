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

/** The id of a symptom gives the bug that it is one of. A stored result may name a divergence that is gone. */
export function describeDivergence(given: string): KnownBug | undefined {
  const id = DIVERGENCES.find((it) => it.id === given)?.symptomOf ?? given;
  const bug = DIVERGENCES.find((it) => it.id === id);
  if (!bug) return undefined;
  const { summary, versions, report, workaround } = bug;
  return { id, summary, releases: [...new Set(versions)].join(' to '), report, workaround };
}

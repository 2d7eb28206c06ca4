import { Page } from '../columns/index.ts';
import type { EvaluationContext } from '../evaluation/index.ts';
import type { FullText } from './full-text.ts';
import type { Tracker } from './tracking/tracker.ts';

/** An operator that takes many pages before it gives one gives an empty page for each, so that the query can pause. */
export type Pages = Iterable<Page>;
export type Operator = (input: Pages) => Pages;

/** Few enough for a page's arrays to stay in the processor's cache. */
export const PAGE_ROWS = 4096;

/** What the operators of one query share. */
export interface Run {
  readonly context: EvaluationContext;
  /** Present if the caller wants to know which part of the answer is determined. */
  readonly tracker?: Tracker;
  /** Present if the query has a full-text function. */
  readonly fullText?: FullText;
  /** Rows carry the number of their document, for a full-text function here or after a union. */
  readonly numbersDocuments?: boolean;
}

/** An operator that makes one page of each page that has rows. */
export function pageByPage(change: (page: Page) => Page): Operator {
  return function* (input) {
    for (const page of input) yield page.length === 0 ? page : change(page);
  };
}

export function* inPages(page: Page): Pages {
  for (let start = 0; start < page.length; start += PAGE_ROWS) {
    yield page.slice(start, Math.min(start + PAGE_ROWS, page.length));
  }
}

/** Takes all pages, and gives those that have rows. */
export function* gather(input: Pages, { context }: Run, onPage?: (page: Page) => void): Generator<Page, Page[]> {
  const pages: Page[] = [];
  for (const page of input) {
    yield new Page(0);
    if (page.length === 0) continue;
    context.budget.hold(page.bytes);
    pages.push(page);
    onPage?.(page);
  }
  return pages;
}

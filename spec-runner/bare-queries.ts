import { skipped, type Comparison } from '../compare/index.ts';
import { NEWEST_RELEASE, splitQueries, tokenize, type QueryRequest } from '../engine/index.ts';
import { withLineFeeds } from '../targets/index.ts';
import type { Data } from './data/dataset.ts';
import { diffQuery } from './diff-query.ts';
import { NO_REQUIREMENTS } from './requirements.ts';
import { failed, settledCase, type Case, type TestFile } from './test-file.ts';

/** A query without an expectation. */
export interface BareQuery extends QueryRequest {
  /** Tells it from the others in its file. */
  readonly key: string;
  readonly language?: string;
  readonly title?: string;
  readonly line?: number;
  /** From a log: how often it was sent, and when last. */
  readonly requests?: number;
  readonly time?: string;
  /** Those of an EQL query. */
  readonly indices?: readonly string[];
}

/** A kind of file that holds such queries. */
export interface QueryFormat {
  isWanted(file: string): boolean;
  read(
    file: string,
    text: string,
  ): {
    readonly queries: readonly BareQuery[];
    readonly problems: readonly { readonly line: number; readonly message: string }[];
  };
}

export const ESQL_FILES: QueryFormat = {
  isWanted: (file) => /\.esql$/i.test(file),
  read: (_, text) => ({
    queries: splitQueries(withLineFeeds(text)).map((written, at) => ({ ...written, key: `query ${at + 1}` })),
    problems: [],
  }),
};

export function readBareQueries(format: QueryFormat, file: string, text: string, data: () => Data): TestFile {
  const { queries, problems } = format.read(file, text);
  return {
    cases: [
      ...queries.map((query) => queryCase(nameOfQuery(file, query), query, data)),
      ...problems.map(({ line, message }) => settledCase(`${file}:${line}`, line, skipped(message))),
    ],
  };
}

export function nameOfQuery(file: string, { title, line }: BareQuery): string {
  return title ?? `${file}:${line}`;
}

/** Both sides would refuse a query without its parameters alike, and that would pass for a match. */
export function obstacleToAsking({ query, params = [] }: QueryRequest): Comparison | undefined {
  if (!query.includes('?')) return undefined;
  const given = params.flatMap((param) => Object.keys(param ?? {}));
  const lacking = tokenize(query, NEWEST_RELEASE).find(
    ({ kind, text }) => kind.endsWith('param') && !given.includes(text.replace(/^\?+/, '')),
  );
  return lacking && skipped(`the file has no value for the parameter [${lacking.text}]`);
}

export function queryCase(name: string, bare: BareQuery, data: () => Data): Case {
  const { key, line, language = 'esql', query, params, requests } = bare;
  const request = params ? { query, params } : { query };
  const test = { request, requirements: NO_REQUIREMENTS };
  const obstacle =
    language === 'esql' ? obstacleToAsking(request) : skipped(`the query is in ${language}, not in ES|QL`);
  return {
    name,
    key,
    line,
    request: language === 'esql' ? request : undefined,
    run: async () => failed('a bare query has no expectation to check; use diff, or write a .csv-spec test'),
    diff: async (primary, shadow, options) => [
      { request, requests, ...(obstacle ?? (await diffQuery(primary, shadow, test, data(), options))) },
    ],
  };
}

import type { JsonObject } from './json.ts';
import { placeOf, type Source } from './source.ts';

/** A failed request, with the status, type and reason that Elasticsearch gives it. */
export class ElasticsearchError extends Error {
  /** Of an error in a query: each problem that it reports, with its place. */
  declare readonly problems?: readonly Problem[];

  constructor(
    readonly status: number,
    readonly type: string,
    reason: string,
    /** Further members of the response's `error` object, such as `index` or `caused_by`. */
    readonly details: JsonObject = {},
  ) {
    super(reason);
  }
}

export const UNSUPPORTED_BY_ENGINE = 'unsupported_by_engine';

/** For what Elasticsearch can do and the engine cannot. */
export function unsupported(feature: string): ElasticsearchError {
  return new ElasticsearchError(501, UNSUPPORTED_BY_ENGINE, `${feature} is not supported by the engine`);
}

export function illegalArgument(reason: string): ElasticsearchError {
  return new ElasticsearchError(400, 'illegal_argument_exception', reason);
}

export function invalidArgument(reason: string): ElasticsearchError {
  return new ElasticsearchError(400, 'invalid_argument_exception', reason);
}

function located(type: string, reason: string, problems: readonly Problem[]): ElasticsearchError {
  return Object.defineProperty(new ElasticsearchError(400, type, reason), 'problems', { value: problems });
}

/** `wording` is what Elasticsearch says, where `message` tells a person more. */
export function parsingError(source: Source, message: string, wording = message): ElasticsearchError {
  return located('parsing_exception', `line ${placeOf(source)}: ${wording}`, [{ source, message }]);
}

export interface Problem {
  readonly source: Source;
  readonly message: string;
}

export function verificationError(problems: readonly Problem[]): ElasticsearchError {
  const lines = problems.map(({ source, message }) => `line ${placeOf(source)}: ${message}`);
  const heading = `Found ${lines.length} problem${lines.length === 1 ? '' : 's'}`;
  return located('verification_exception', [heading, ...lines].join('\n'), problems);
}

/** The Java exceptions that warnings name. */
export const JavaException = {
  arithmetic: 'java.lang.ArithmeticException',
  illegalArgument: 'java.lang.IllegalArgumentException',
  numberFormat: 'java.lang.NumberFormatException',
  dateTime: 'java.time.DateTimeException',
  invalidArgument: 'org.elasticsearch.xpack.esql.core.InvalidArgumentException',
} as const;

/**
 * One value that could not be parsed or computed. The evaluator turns it into a null and a warning.
 * It is no `Error`, because a stack trace for each bad row would cost more than the query.
 */
export class ValueFailure {
  constructor(
    readonly javaClass: string,
    readonly message: string,
  ) {}
}

import { didYouMean, ElasticsearchError, UNSUPPORTED_BY_ENGINE, type Source } from '../../engine/index.ts';
import type { Severity } from '../../reports/index.ts';
import type { Fields } from '../schema/fields.ts';
import type { WarningName } from './warnings/names.ts';

export type Span = Pick<Source, 'offset' | 'text'>;

/** Something to say about a stretch of a query. */
export interface Finding {
  readonly severity: Severity;
  readonly name: string;
  readonly source: Span;
  readonly message: string;
  readonly suggestion?: string;
}

export const WHOLE_QUERY: Span = { offset: 0, text: '' };

/** Takes Elasticsearch's own suggestion out of its message. */
export function error(name: string, source: Span, text: string): Finding {
  const [, message = text, names] = /^([^]*), (did you mean .*\?)$/.exec(text) ?? [];
  return { severity: 'error', name, source, message, suggestion: names };
}

export function warning(name: WarningName, source: Span, message: string, suggestion?: string): Finding {
  return { severity: 'warning', name, source, message, suggestion };
}

export function unchecked(source: Span, message: string): Finding {
  return { severity: 'notice', name: 'unchecked', source, message: `Not checked: ${message}` };
}

/** What the engine threw, if that is about the query. */
export function findingsOfError(thrown: unknown, fallback: Span = WHOLE_QUERY): Finding[] {
  if (!(thrown instanceof ElasticsearchError)) throw thrown;
  if (thrown.type === UNSUPPORTED_BY_ENGINE) {
    const notice = unchecked(fallback, thrown.message);
    return [fallback === WHOLE_QUERY ? { ...notice, name: 'unsupported' } : notice];
  }
  const name = thrown.type === 'parsing_exception' ? 'syntax' : 'invalid';
  const problems = thrown.problems ?? [{ source: fallback, message: thrown.message }];
  return problems.map(({ source, message }) => error(name, source, message));
}

export function suggestionOf(names: readonly string[]): string | undefined {
  return didYouMean(names).slice(2) || undefined;
}

export function unknownField(name: string, source: Span, fields: Fields, noun = 'column'): Finding {
  const suggestion = suggestionOf(fields.similarTo(name)) ?? 'if the indices have it, add a schema that does';
  return { severity: 'error', name: 'unknown-field', source, message: `Unknown ${noun} [${name}]`, suggestion };
}

/** What is said of a field that has no type in the schemas, and is not refused. */
export function takenOnTrust(name: string, source: Span, fields: Fields): Finding[] {
  if (fields.isEmpty || fields.allows(name)) return [];
  const message = `[${name}] is not in the schema, and is taken on trust`;
  const suggestion = suggestionOf(fields.similarTo(name));
  const notice: Finding = { severity: 'notice', name: 'taken-on-trust', source, message };
  return [suggestion ? warning('misspelt-field', source, message, suggestion) : notice];
}

export const isError = ({ severity }: Pick<Finding, 'severity'>): boolean => severity === 'error';

import { isSyntaxErrorText, UNSUPPORTED_BY_ENGINE, type Answer, type Failure } from '../engine/index.ts';
import { judged, skipped, type Comparison } from './verdict.ts';

/** Refusals that come from a cluster's licence or from a module that it lacks, whatever the query means. */
const LACKS_FEATURE =
  /current license is non-compliant|no handler found for uri|No handler for (?:type|action)|failed to find action/i;

/** Statuses that tell of a cluster's load or of the caller's rights, and nothing of the query. */
const NO_ANSWER = new Set([401, 403, 408, 429, 502, 503, 504]);

/** For two answers of which at least one is a failure. */
export function compareFailures(primary: Answer, shadow: Answer): Comparison {
  const failures = [primary, shadow].filter((answer) => !answer.ok);
  const unsupportedMapping = failures.find(({ status, type }) => status === 501 || type === UNSUPPORTED_BY_ENGINE);
  if (unsupportedMapping) return { verdict: 'unsupported', differences: [], reason: unsupportedMapping.reason };

  // Two servers that both lack a feature have not shown that they agree on it.
  const refusal = failures.find(({ reason }) => LACKS_FEATURE.test(reason));
  if (refusal) return { verdict: 'unsupported', differences: [], reason: refusal.reason };
  const unanswered = failures.find((failure) => NO_ANSWER.has(failure.status));
  const message = failures.length === 2 ? differenceBetween(failures[0], failures[1]) : outcomes(primary, shadow);
  if (unanswered)
    return skipped(`the ${unanswered === primary ? 'primary' : 'shadow'} could not answer: ${outcomeOf(unanswered)}`);
  if (message === undefined) return judged([]);

  const possibleErrors = [primary, shadow].flatMap((answer) => (answer.ok && answer.determinacy?.possibleErrors) || []);
  const isAvoidable = failures.some(({ dependsOnRows, reason }) => dependsOnRows || possibleErrors.includes(reason));
  // No plan makes it right to crash.
  const hasCrash = [primary, shadow].some((it) => (it.ok ? it.partial : it.status >= 500 && !it.dependsOnRows));
  return isAvoidable && !hasCrash ? dependingOnPlan(message) : judged([{ kind: 'error', message }]);
}

export function dependingOnPlan(difference: string): Comparison {
  const reason = `the query fails only if certain rows are evaluated, which depends on the plan: ${difference}`;
  return { verdict: 'undetermined', differences: [], reason };
}

function differenceBetween(primary: Failure, shadow: Failure): string | undefined {
  if (primary.status !== shadow.status || primary.type !== shadow.type) return outcomes(primary, shadow);
  // The text of a server error names nodes, shards and objects.
  if (primary.status >= 500) return undefined;
  const [first, second] = [problemsOf(primary), problemsOf(shadow)];
  if (first.join('\n') === second.join('\n')) return undefined;
  const [here, there] = [placesOf(first), placesOf(second)];
  if (here !== there) return `the error is at ${here} against ${there}`;
  if (primary.type === 'parsing_exception' && isSyntaxErrorText(primary.reason) && isSyntaxErrorText(shadow.reason)) {
    return undefined;
  }
  const onlyIn = (these: string[], those: string[]): string =>
    JSON.stringify(these.find((line) => !those.includes(line)) ?? '');
  return `the error says ${onlyIn(first, second)} against ${onlyIn(second, first)}`;
}

/**
 * Several problems come in any order, as do the options of a function. The ids of attributes (`name{f}#12`) count up.
 * A place in the request's JSON (`[1:35]`) depends on how the client wrote it.
 */
export function problemsOf({ reason }: Failure): string[] {
  return reason
    .replace(/^\[\d+:\d+\] /, '')
    .replace(/(\{[a-z$]+\})#\d+/g, '$1')
    .replace(/(?<=expected one of \[)[^\]]*/g, (options) => options.split(', ').sort().join(', '))
    .split(/\n(?=line -?\d+:)/)
    .sort();
}

function placesOf(problems: readonly string[]): string {
  return problems.flatMap((problem) => /[Ll]ine (-?\d+:-?\d+)/.exec(problem)?.[1] ?? []).join(', ') || 'no place';
}

function outcomes(primary: Answer, shadow: Answer): string {
  return `${outcomeOf(primary)} against ${outcomeOf(shadow)}`;
}

function outcomeOf(answer: Answer): string {
  return answer.ok ? 'success' : `${answer.status} ${answer.type}`;
}

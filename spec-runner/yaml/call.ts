import {
  bodyText,
  isJsonArray,
  isJsonObject,
  parseJsonKeepingNumbers,
  type Json,
  type JsonObject,
  type RestRequest,
  type RestResponse,
} from '../../engine/index.ts';
import { escapeWarning, failureOf, warningsOf } from '../../targets/index.ts';
import { isMissingApi } from '../requirements.ts';
import { failed } from '../test-file.ts';
import { requestOf } from './apis.ts';
import { malformed, Stop, unsupportedStep } from './stop.ts';
import { listOf, regExpOf, slashedPattern, textOf } from './values.ts';

/** A `do` step. */
export interface Call {
  readonly api: string;
  readonly body?: Json;
  readonly request: RestRequest;
  readonly ignoredStatuses: readonly number[];
  readonly options: JsonObject;
}

const OPTIONS = [
  'catch',
  'headers',
  'node_selector',
  'warnings',
  'warnings_regex',
  'allowed_warnings',
  'allowed_warnings_regex',
];
const CAUGHT_STATUSES = new Map([
  ['bad_request', 400],
  ['unauthorized', 401],
  ['forbidden', 403],
  ['missing', 404],
  ['request_timeout', 408],
  ['conflict', 409],
  ['unavailable', 503],
]);
const LACKS_FEATURE = /No handler for type \[|The mapper type \[\w+\] declared|current license is non-compliant/;

export function readCall(step: Json): Call {
  const apis = isJsonObject(step) ? Object.keys(step).filter((key) => !OPTIONS.includes(key)) : [];
  if (!isJsonObject(step) || apis.length !== 1)
    throw malformed(`do takes one API, and has ${apis.join(', ') || 'none'}`);
  if (step.catch === 'param') throw unsupportedStep("the runner does not check a call's parameters (catch: param)");
  const given = step[apis[0]] ?? {};
  if (!isJsonObject(given)) throw malformed(`${apis[0]} takes an object of parameters`);
  const { ignore, ...parameters } = given;
  const headers = Object.entries(isJsonObject(step.headers) ? step.headers : {}).map(([name, value]) => [
    name.toLowerCase(),
    textOf(value),
  ]);
  if (headers.some(([name, value]) => !/^[\w-]+$/.test(name) || /[^\t -~]/.test(value)))
    throw malformed('a header is not valid');
  return {
    api: apis[0],
    body: parameters.body,
    request: { ...requestOf(apis[0], parameters), headers: Object.fromEntries(headers) as Record<string, string> },
    ignoredStatuses: listOf(ignore).map((status) => Number(textOf(status))),
    options: step,
  };
}

/** What assertions see: JSON, the text of another format, or for a HEAD request whether the thing exists. */
export function bodyOf({ request }: Call, { status, headers, body }: RestResponse): Json {
  if (request.method === 'HEAD') return status === 200;
  try {
    if (String(headers['content-type']).includes('json')) return parseJsonKeepingNumbers(bodyText(body));
  } catch {
    // A body that is not what its header says is matched as text.
  }
  return bodyText(body);
}

/** Throws a Stop unless the call succeeded or failed as the step expects. */
export function checkStatus(call: Call, response: RestResponse): void {
  const { api, request, options, ignoredStatuses } = call;
  const { status } = response;
  const expected = options.catch === undefined ? undefined : textOf(options.catch);
  const failure = status >= 400 && !(request.method === 'HEAD' && status === 404) ? failureOf(response) : undefined;
  if (!failure) {
    if (expected !== undefined) throw new Stop(failed(`${api} succeeded, and should have failed with ${expected}`));
    return;
  }
  const isCaught = expected !== undefined && fitsCatch(expected, status, bodyOf(call, response));
  if (isCaught && slashedPattern(expected) !== undefined && status !== 501) return;
  if (isMissingApi(failure) || LACKS_FEATURE.test(failure.reason)) throw unsupportedStep(`${api}: ${failure.reason}`);
  if (isCaught || ignoredStatuses.includes(status)) return;
  const instead = expected === undefined ? '' : `, not with ${expected}`;
  throw new Stop(failed(`${api} failed with ${status} ${failure.type}${instead}: ${failure.reason}`));
}

function fitsCatch(expected: string, status: number, body: Json): boolean {
  const pattern = slashedPattern(expected);
  if (pattern !== undefined) return regExpOf(pattern).test(asJavaPrints(isJsonObject(body) ? body.error : body));
  if (expected === 'request') return ![...CAUGHT_STATUSES.values()].includes(status);
  if (!CAUGHT_STATUSES.has(expected))
    throw malformed(`catch takes /a pattern/, request or one of ${[...CAUGHT_STATUSES.keys()].join(', ')}`);
  return CAUGHT_STATUSES.get(expected) === status;
}

/** Elastic's runner matches a pattern against the error as a Java map prints it. */
function asJavaPrints(value: Json | undefined): string {
  if (isJsonArray(value)) return `[${value.map(asJavaPrints).join(', ')}]`;
  if (!isJsonObject(value)) return textOf(value);
  return `{${Object.entries(value)
    .map(([key, member]) => `${key}=${asJavaPrints(member)}`)
    .join(', ')}}`;
}

/** Throws a Stop if a required warning is missing or, unless `allowsAny`, if there is one that the step does not list. */
export function checkWarnings({ options }: Call, response: RestResponse, allowsAny: boolean): void {
  const actual = warningsOf(response.headers.warning);
  const listed = (option: string): { text: string; fits: (warning: string) => boolean }[] => [
    ...listOf(options[option])
      .map(textOf)
      .map((text) => ({ text, fits: (warning: string) => warning === text })),
    ...listOf(options[`${option}_regex`])
      .map(textOf)
      .map((text) => {
        const { source, flags } = regExpOf(text);
        return { text, fits: (warning: string) => new RegExp(`^(?:${source})$`, flags).test(escapeWarning(warning)) };
      }),
  ];
  const required = listed('warnings');
  const known = [...required, ...listed('allowed_warnings')];
  const messages = [
    ...required.filter(({ fits }) => !actual.some(fits)).map(({ text }) => `missing warning: ${text}`),
    ...actual
      .filter((warning) => !allowsAny && !known.some(({ fits }) => fits(warning)))
      .map((text) => `extra warning: ${text}`),
  ];
  if (messages.length > 0)
    throw new Stop({ verdict: 'mismatch', differences: messages.map((message) => ({ kind: 'warnings', message })) });
}

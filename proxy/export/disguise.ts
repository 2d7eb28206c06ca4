import {
  DEFAULT_DIALECT,
  dialectOfVersion,
  Engine,
  isJsonArray,
  isJsonObject,
  JsonNumber,
  quoteString,
  tryParseQuery,
  type Json,
  type JsonObject,
  type QueryRequest,
} from '../../engine/index.ts';
import { changeFields, fieldsOf, loadIndex } from '../../spec-runner/index.ts';
import { engineTarget } from '../../targets/index.ts';
import { withLeaves } from '../json-leaves.ts';
import { withoutLiterals } from '../../reports/index.ts';
import { redactJudgement } from '../journal/redact.ts';
import { tokensOf, valueOfString } from '../query-text.ts';
import { datasetOf, type Bundle, type Index, type Test } from './bundle.ts';
import { StandIns } from './stand-ins.ts';

/** Puts stand-ins for the values of the documents and the literals of the requests. The answers no longer hold. */
export async function disguised(bundle: Bundle): Promise<Bundle> {
  const { tests, indices } = bundle;
  const standIns = new StandIns();
  const pass = (): Bundle => ({
    tests: tests.map((test) => disguisedTest(test, standIns)),
    indices: indices.map((index) => disguisedIndex(index, standIns)),
  });
  pass();
  standIns.settle();
  const result = pass();
  await checkDisguise(bundle, result);
  return result;
}

/** Throws if the stand-ins make nonsense of a query, as they do of a regular expression or a network. */
async function checkDisguise(original: Bundle, { tests, indices }: Bundle): Promise<void> {
  const dialect = dialectOfVersion(tests[0].sides.primary.version ?? DEFAULT_DIALECT);
  const [before, after] = [engineTarget(new Engine({ dialect })), engineTarget(new Engine({ dialect }))];
  for (const index of original.indices) await loadIndex(before, datasetOf({ ...index, documents: [] }));
  for (const index of indices) await loadIndex(after, datasetOf(index));
  for (const [at, { request }] of tests.entries()) {
    const [was, is] = [await before.query(original.tests[at].request), await after.query(request)];
    if (was.ok && !is.ok) throw new Error(`its query needs its literals: ${is.reason}`);
  }
}

function disguisedTest(test: Test, standIns: StandIns): Test {
  const { query, params, filter, locale, time_zone } = test.request;
  if (!tryParseQuery(test.request)) throw new Error('its query does not parse, so its literals cannot be found');
  const request: QueryRequest = {
    query: disguisedQuery(query, standIns),
    params: params?.map((param) =>
      withLeaves(param, (leaf, path) => (['identifier', 'pattern'].includes(path[1]) ? leaf : standIns.of(leaf))),
    ),
    filter: filter && disguisedFilter(filter, standIns),
    locale,
    time_zone,
  };
  const { differences, reason } = redactJudgement({ ...test, verdict: 'mismatch', answers: undefined });
  return { ...test, request, differences, reason, answers: {} };
}

/** These literals choose what a function does, and are nobody's data. */
const SETTING =
  /^(asc|desc|(nano|micro|milli)?seconds?|(minute|hour|day|week|month|quarter|year)s?|md5|sha-?(1|256)|(yy|MM|dd|HH|mm|ss|SSS|[-/:. ])+)$/i;

function disguisedQuery(query: string, standIns: StandIns): string {
  const tokens = tokensOf(query);
  const parts = tokens.map(({ kind, text, offset, command, namesIndex }, at) => {
    const gap = at > 0 && tokens[at - 1].offset + tokens[at - 1].text.length < offset && kind !== 'end' ? ' ' : '';
    if (namesIndex || command === 'LIMIT' || command === 'SAMPLE' || kind === 'TRUE' || kind === 'FALSE')
      return gap + text;
    if (kind === 'integer' || kind === 'decimal') return gap + String(standIns.of(new JsonNumber(text)));
    if (kind !== 'string') return gap + withoutLiterals(text);
    const value = valueOfString(text);
    if (SETTING.test(value) || (tokens[at + 1].kind === ':' && ['{', ','].includes(tokens[at - 1].kind)))
      return gap + text;
    // Wildcards stay, and so do the keys of DISSECT and GROK, which name columns.
    return (
      gap +
      quoteString(
        value
          .split(/(%\{[\w:.@+?]*\}|\*)/)
          .map((part, place) => (place % 2 ? part : String(standIns.of(part))))
          .join(''),
      )
    );
  });
  return parts.join('');
}

const FILTER_OPTIONS = /^(fields?|default_field|(default_)?operator|minimum_should_match|boost|type|relation)$/;

function disguisedFilter(filter: JsonObject, standIns: StandIns): JsonObject {
  return withLeaves(filter, (leaf, path) => {
    const [clause, key] = path.slice(-2);
    if (path.at(-3) === 'range' && key === 'format') return 'strict_date_optional_time';
    const isOption = FILTER_OPTIONS.test(key) && !/^(terms?|prefix|wildcard|regexp|fuzzy|match\w*)$/.test(clause);
    return isOption || path.includes('_index') ? leaf : standIns.of(leaf);
  }) as JsonObject;
}

function disguisedIndex(index: Index, standIns: StandIns): Index {
  const fields = fieldsOf(index.mappings);
  const value = (json: Json | undefined, path: string): Json | undefined => {
    if (json === undefined) return undefined;
    const type = fields.get(path)?.type as string | undefined;
    if (/point$|shape$/.test(type ?? '')) return standIns.of(json, type);
    if (isJsonArray(json)) return json.map((item) => value(item, path) ?? null);
    if (!isJsonObject(json)) return standIns.of(json, type);
    return Object.fromEntries(Object.keys(json).map((key) => [key, value(json[key], path ? `${path}.${key}` : key)]));
  };
  return {
    ...index,
    aliases: disguisedFilter(index.aliases, standIns),
    // The stand-in for a date is in the default format.
    mappings: changeFields({ ...index.mappings, _meta: undefined }, (field, path) => ({
      ...field,
      format: undefined,
      meta: undefined,
      null_value: value(field.null_value, path),
      value: value(field.value, path),
    })),
    documents: index.documents.map(({ id, source }) => ({
      id: id && String(standIns.of(id)),
      source: value(source, '') as JsonObject,
    })),
  };
}

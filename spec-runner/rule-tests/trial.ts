import {
  diagnoseEql,
  ElasticsearchError,
  Engine,
  isJsonObject,
  matchesAnyWildcard,
  NO_SCHEMA,
  parseQuery,
  stringifyJson,
  unsupported,
  type Dialect,
  type JsonObject,
  type Success,
} from '../../engine/index.ts';
import { failureOf } from '../../targets/index.ts';
import type { SampleEvent } from './events.ts';
import { FieldTypes } from './field-types.ts';
import type { Rule } from './rule.ts';

/** The names of its events. Undefined for a row of ES|QL without `_id`. */
export type Alert = readonly string[] | undefined;

export interface TrialSettings {
  readonly dialect: Dialect;
  readonly types: Readonly<Record<string, string>>;
  /** In milliseconds. By default, a second after the last event. */
  readonly now?: number;
}

interface EqlHit {
  readonly _id: string;
  readonly missing?: boolean;
}

const MAX_ALERTS = 10_000;
const UNFILTERED = { match_all: {} };

/** One of Kibana's filters. An old one has its Query DSL beside `meta`. */
function filterOf({ meta, $state: _, query, ...rest }: JsonObject): JsonObject[] {
  const { disabled, negate } = isJsonObject(meta) ? meta : ({} as JsonObject);
  const dsl = isJsonObject(query) ? query : rest;
  return disabled === true ? [] : [negate === true ? { bool: { must_not: dsl } } : dsl];
}

/** Grows with the place in the query of the first problem. */
function placeOf({ message }: ElasticsearchError): number {
  const places = [...message.matchAll(/line (\d+):(\d+)/g)].map(
    ([, line, column]) => Number(line) * 1e7 + Number(column),
  );
  return places.length > 0 ? Math.min(...places) : 0;
}

/** A rule and its sample events, in an engine of their own. Its methods throw an ElasticsearchError. */
export class Trial {
  readonly now: number;
  readonly patterns: readonly string[];
  readonly ownFilter: JsonObject;
  private readonly types: FieldTypes;
  private engine = new Engine();

  constructor(
    readonly rule: Rule,
    readonly events: readonly SampleEvent[],
    readonly settings: TrialSettings,
  ) {
    if (!['eql', 'esql', 'query'].includes(rule.type)) throw unsupported(`a rule of type [${rule.type}]`);
    const { dialect } = settings;
    const clocks = [rule.timestamp_field, rule.timestamp_override].filter((name) => name !== undefined);
    const times = events
      .flatMap(({ values }) => clocks.flatMap((name) => values.get(name) ?? []))
      .map((time) => Number(String(time)) || Date.parse(String(time).replace(/(T[\d:.]+)$/, '$1Z')) || 0);
    this.now = settings.now ?? times.reduce((a, b) => Math.max(a, b), 0) + 1000;
    const source = rule.type === 'esql' ? parseQuery(rule.query, { dialect }).commands[0] : undefined;
    const patterns = source?.kind === 'from' ? source.indices : rule.index;
    this.patterns = patterns.length > 0 ? patterns : ['*'];
    this.ownFilter = { bool: { filter: rule.filters.flatMap(filterOf) } };
    this.types = new FieldTypes(events, { ...Object.fromEntries(clocks.map((it) => [it, 'date'])), ...settings.types });
    if (rule.type === 'eql')
      for (const { name } of diagnoseEql(rule.query, NO_SCHEMA, { dialect }).trusted) this.types.add(name);
  }

  /** An event without the overriding timestamp goes by the usual one. */
  get lookBack(): JsonObject {
    const { from, to, timestamp_field: usual, timestamp_override: override } = this.rule;
    if (from === undefined) return UNFILTERED;
    const [gte, lte] = [from, to].map((bound) => bound.replace(/^now/, `${new Date(this.now).toISOString()}||`));
    const within = (field: string): JsonObject => ({ range: { [field]: { gte, lte } } });
    if (!override || this.rule.timestamp_override_fallback_disabled) return within(override ?? usual);
    const fallback = { bool: { filter: within(usual), must_not: { exists: { field: override } } } };
    return { bool: { should: [within(override), fallback] } };
  }

  get filter(): JsonObject {
    return { bool: { filter: [this.lookBack, this.ownFilter] } };
  }

  isSearched({ index }: SampleEvent): boolean {
    const excluded = this.patterns.filter((it) => it.startsWith('-')).map((it) => it.slice(1));
    return index === undefined || (matchesAnyWildcard(this.patterns, index) && !matchesAnyWildcard(excluded, index));
  }

  /** Loads the events, with a type for each field that the rule needs, and runs it. */
  async alerts(): Promise<Alert[]> {
    for (;;) {
      const error = await this.attempt();
      if (!(error instanceof ElasticsearchError)) return error;
      const getsFurther = async (): Promise<boolean> => {
        const next = await this.attempt();
        return !(next instanceof ElasticsearchError) || placeOf(next) > placeOf(error);
      };
      if (error.type !== 'verification_exception') throw error;
      if (!this.types.addMissing(error.message) && !(await this.types.guessAgain(error.message, getsFurther)))
        throw error;
    }
  }

  async eql(query: string, filter: JsonObject = UNFILTERED): Promise<string[][]> {
    const { timestamp_field, tiebreaker_field, event_category_override: event_category_field } = this.rule;
    const options = { timestamp_field, tiebreaker_field, event_category_field, size: MAX_ALERTS };
    const body = stringifyJson({ query, filter, ...options });
    const response = await this.engine.request({ method: 'POST', path: '/*/_eql/search?expand_wildcards=all', body });
    if (response.status !== 200) {
      const { status, type, reason } = failureOf(response);
      throw new ElasticsearchError(status, type, reason);
    }
    const { hits } = JSON.parse(String(response.body)) as {
      hits: { events?: EqlHit[]; sequences?: { events: EqlHit[] }[] };
    };
    const matches = hits.sequences?.map(({ events }) => events) ?? hits.events?.map((event) => [event]) ?? [];
    return matches.map((events) => events.filter(({ missing }) => !missing).map(({ _id: id }) => id));
  }

  esql(query: string, filter: JsonObject): Success {
    const answer = this.engine.answer({ query, filter }, { now: BigInt(this.now) });
    if (answer.ok) return answer;
    throw new ElasticsearchError(answer.status, answer.type, answer.reason);
  }

  private async attempt(): Promise<Alert[] | ElasticsearchError> {
    try {
      this.load();
      return await this.run();
    } catch (error) {
      if (error instanceof ElasticsearchError) return error;
      throw error;
    }
  }

  private async run(): Promise<Alert[]> {
    const { type, language, query } = this.rule;
    if (type === 'eql') return this.eql(query, this.filter);
    if (type === 'query') {
      const search = query.trim() === '' ? UNFILTERED : { [language === 'lucene' ? 'query_string' : 'kql']: { query } };
      return this.eql('any where true', { bool: { filter: [this.filter, search] } });
    }
    const { columns, rows } = this.esql(query, this.filter);
    const at = columns.findIndex(({ name }) => name === '_id');
    return rows.map((row) => (at < 0 ? undefined : [row[at]].flat().map(String)));
  }

  /** Each pattern gets an index that fits it. The first takes the events that name none. */
  private load(): void {
    const own = this.patterns.filter((it) => !/^-|:/.test(it)).map((it) => it.replaceAll('*', 'sample').toLowerCase());
    const searched = this.events.filter((event) => this.isSearched(event));
    const indexOf = ({ index }: SampleEvent): string => index ?? own.at(0) ?? 'sample';
    const definition = { mappings: this.types.mappings(), settings: { 'index.mapping.total_fields.limit': 100_000 } };
    // Kibana reads KQL itself, and takes what only the later releases of Elasticsearch do.
    this.engine = new Engine({ dialect: this.rule.type === 'query' ? '9' : this.settings.dialect });
    for (const index of new Set([...own, ...searched.map(indexOf)])) {
      const documents = searched
        .filter((event) => indexOf(event) === index)
        .map(({ name, values }) => ({ ...Object.fromEntries(values), _id: name }));
      this.engine.load(index, documents, definition);
    }
  }
}

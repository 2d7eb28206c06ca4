import { unsupported } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { isRefusal, shardError } from '../faults.ts';
import { FlattenedKeyField } from '../fields/keyword-fields.ts';
import { between } from '../fields/scales.ts';
import type { SearchField } from '../fields/search-field.ts';

import { matchField, matchFields } from '../match.ts';
import { nestedQuery, outermostNested } from '../nested.ts';
import { MAX_NESTING, parseSearchText, TOO_DEEP } from '../parse-search-text.ts';
import { queryString } from '../query-string/query-string.ts';
import { ALL, anyOf, booleanOf, clausesOf, NONE, withNegativesFixed, type Query } from '../query.ts';
import type { FieldPatterns, Search, Shard } from '../shard.ts';
import { parse } from './kql.generated.js';
import { asQueryString, hasWildcard, isStar, plainText } from './texts.ts';
import type { Kql, Link, Text } from './tree.ts';

type FieldQuery = (field: SearchField, shard: Shard) => Query;

interface KqlOptions {
  /** For keyword fields. */
  readonly caseInsensitive: boolean;
  readonly zone?: string;
  /** Where a value without a field is looked for. */
  readonly fields?: FieldPatterns;
}

/** A part that can match nothing, such as one on an unmapped field, hides that another does not suit its field. */
function allOf(builders: readonly (() => Query)[]): Query {
  const refusals: unknown[] = [];
  const parts = builders.flatMap((build) => {
    try {
      return [build()];
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (parts.includes(NONE)) return NONE;
  if (refusals.length > 0) throw refusals[0];
  return booleanOf(clausesOf('must', parts));
}

class KqlBuilder {
  constructor(
    private readonly shard: Shard,
    private readonly options: KqlOptions,
    private readonly refusal: string,
  ) {}

  /** `outer` is the field of a list of values. */
  query(node: Kql, outer?: Text): Query {
    if (outer && 'field' in node && node.field) throw shardError(this.refusal, 'A list of values cannot name a field');
    switch (node.kind) {
      case 'chain':
        return this.chain(node.first, node.rest, outer);
      case 'not':
        return withNegativesFixed(booleanOf(clausesOf('must_not', [this.query(node.query, outer)])));
      case 'values':
        return this.query(node.query, node.field);
      case 'nested': {
        const search: Search = (inner) => this.inside(inner).query(node.query);
        const found = nestedQuery(this.shard, this.pathOf(node.field), 'none', search);
        if (!found) throw shardError(this.refusal, `[${plainText(node.field)}] is not a valid nested field name.`);
        return found;
      }
      case 'range': {
        const bound = { value: plainText(node.value), isIncluded: node.operator.endsWith('=') };
        const range = { [node.operator.startsWith('>') ? 'lower' : 'upper']: bound, zone: this.options.zone };
        return this.onFields(node.field, (field) => field.range(range));
      }
      case 'match': {
        const { field: name = outer, value } = node;
        if (!name && this.shard.within !== undefined)
          throw shardError(this.refusal, 'A nested query must name a field');
        if (isStar(value) && (!name || isStar(name))) return ALL;
        if (!name) return this.matchAnywhere(value);
        return this.onFields(name, (field, shard) =>
          isStar(value) ? field.exists() : this.inside(shard).match(field, value),
        );
      }
    }
  }

  /** Each run of one operator becomes one query, whose last part is all that follows. */
  private chain(first: Kql, rest: readonly Link[], outer: Text | undefined): Query {
    const changes = rest.filter(({ operator }, i) => operator !== rest[i + 1]?.operator).length;
    if (changes > MAX_NESTING) throw shardError(this.refusal, TOO_DEEP);
    const builders = [first, ...rest.map(({ query }) => query)].map((node) => () => this.query(node, outer));
    for (let end = rest.length; end > 0;) {
      const { operator } = rest[end - 1];
      let start = end;
      while (rest[start - 1]?.operator === operator) start--;
      const parts = builders.splice(start);
      builders.push(() => (operator === 'or' ? anyOf(parts.map((build) => build())) : allOf(parts)));
      end = start;
    }
    return builders[0]();
  }

  private matchAnywhere(value: Text): Query {
    const fields = this.options.fields ?? this.shard.defaultFields();
    if (hasWildcard(value))
      return queryString(this.shard, asQueryString(value), { fields, isLenient: fields.has('*') });
    const type = 'quoted' in value ? 'match_phrase' : 'match';
    return matchFields(this.shard.weightedFields(fields), plainText(value), { type, isLenient: true }) ?? NONE;
  }

  private match(field: SearchField, value: Text): Query {
    const { caseInsensitive, zone } = this.options;
    const text = plainText(value);
    if (field.typeName === 'keyword') {
      if (hasWildcard(value)) return field.wildcard(text, { caseInsensitive, budget: this.shard.context.budget });
      return caseInsensitive ? field.termInAnyCase(text) : field.term(text);
    }
    if (hasWildcard(value)) {
      const options = {
        fields: new Map([[field instanceof FlattenedKeyField ? field.path : field.name, 1]]),
        isLenient: false,
      };
      return queryString(this.shard, asQueryString(value), options);
    }
    if (/^date(_nanos)?$/.test(field.typeName)) return field.range({ ...between(text), zone });
    return matchField(field, text, { type: 'quoted' in value ? 'match_phrase' : 'match', isLenient: false }) ?? NONE;
  }

  private inside(shard: Shard): KqlBuilder {
    return new KqlBuilder(shard, this.options, this.refusal);
  }

  /** In the braces after a nested field, a name is one of its own. */
  private pathOf(name: Text): string {
    return this.shard.within === undefined ? plainText(name) : `${this.shard.within}.${plainText(name)}`;
  }

  private onFields(name: Text, build: FieldQuery): Query {
    return 'quoted' in name && plainText(name).includes('*')
      ? NONE
      : onFieldsLike(this.shard, this.pathOf(name), build);
  }
}

/** A field under a nested one is searched in each of its objects. */
function onFieldsLike(shard: Shard, pattern: string, build: FieldQuery): Query {
  const [start] = pattern.split('*');
  const mayReach = (path: string): boolean =>
    start.startsWith(`${path}.`) || (start !== pattern && `${path}.`.startsWith(start));
  const nested = outermostNested(shard)
    .filter(mayReach)
    .map((path) => nestedQuery(shard, path, 'none', (inner) => onFieldsLike(inner, pattern, build)) ?? NONE);
  const fields = shard
    .fieldsLike(pattern)
    .filter((field) => shard.canSearch(field) && (!shard.within || field.name.startsWith(`${shard.within}.`)));
  return anyOf([...fields.map((field) => build(field, shard)), ...nested]);
}

export function kqlQuery(shard: Shard, text: string, options: KqlOptions): Query {
  if (shard.within !== undefined) throw unsupported('KQL within a [nested] query');
  const refusal = `Failed to parse KQL query [${text}]`;
  const hasValueLists = dialectHas(shard.context.dialect, 'kql_value_lists');
  const tree = parseSearchText(() => parse(text, { hasValueLists }), text, refusal);
  return tree ? new KqlBuilder(shard, options, refusal).query(tree) : ALL;
}

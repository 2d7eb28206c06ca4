// The fields whose values are one term each.
import { blockOf, type Block } from '../../columns/index.ts';
import { unsupported } from '../../common/index.ts';
import { compileWildcard } from '../../patterns/index.ts';
import { flagOf, normalizerOf, textOf, type FieldView, type IndexView } from '../../store/index.ts';
import { typeModule } from '../../types/index.ts';
import { fault } from '../faults.ts';
import { anyValue, type Query } from '../query.ts';
import { KEYWORD_ANALYZER, whitespaceAnalyzer, wholeTextAnalyzer } from '../text/analyzers.ts';
import type { Likeness } from './expansion.ts';
import type { FuzzyOptions, Operand, PatternOptions, Range, SearchField } from './search-field.ts';
import { isScored, requireSearchable } from './storage.ts';
import { StringField, WHOLE_VALUES, type StringFieldOptions } from './string-field.ts';

function keywordOptions(index: IndexView, field: FieldView): StringFieldOptions {
  const { normalizer, norms, index_options: kept, split_queries_on_whitespace: splits, type } = field.mapping;
  const normalize = typeof normalizer === 'string' ? normalizerOf(normalizer, field.name, index.settings) : undefined;
  return {
    block: index.indexed(field.name),
    indexing() {
      requireSearchable(field);
      return { ...WHOLE_VALUES, hasNorms: flagOf(norms, false), hasFrequencies: kept === 'freqs' };
    },
    isScored: isScored(field) && type !== 'constant_keyword',
    analyzer() {
      if (flagOf(splits, false)) return whitespaceAnalyzer(normalize);
      return normalize ? wholeTextAnalyzer(normalize) : KEYWORD_ANALYZER;
    },
    normalize,
  };
}

export function keywordField(index: IndexView, field: FieldView): SearchField {
  return new StringField(field.name, textOf(field.mapping.type), keywordOptions(index, field));
}

export class VersionField extends StringField {
  constructor(index: IndexView, field: FieldView) {
    const { compare } = typeModule('version');
    super(field.name, 'version', { ...keywordOptions(index, field), compare });
  }

  /** Its own stars and question marks are wildcards too. */
  override prefix(prefix: string, options: PatternOptions): Query {
    return this.wildcard(`${prefix}*`, options);
  }

  /** All versions that are near enough count the same. */
  protected override likenessTo(text: string, options: FuzzyOptions): Likeness {
    const likeness = super.likenessTo(text, options);
    return (term) => (likeness(term) === undefined ? undefined : 1);
  }

  protected override termOf(value: Operand): string {
    if (typeof value === 'string') return value;
    const whole = typeof value === 'bigint' && BigInt.asIntN(32, value) === value ? 'Integer' : 'Long';
    const javaClass = typeof value === 'bigint' ? whole : typeof value === 'number' ? 'Double' : 'Boolean';
    throw fault(`Illegal value type: class java.lang.${javaClass}, value: ${super.termOf(value)}`);
  }
}

const KEY_END = '\0';
const leafValues = new WeakMap<Block, Block>();

/** A `flattened` field as a whole is searched by the values of all its leaves. */
export function flattenedField(index: IndexView, field: FieldView): SearchField {
  const options = keywordOptions(index, field);
  let block = leafValues.get(options.block);
  if (!block) {
    const valuesOf = (row: number): string[] =>
      (options.block.list(row) as string[]).map((leaf) => leaf.slice(leaf.indexOf(KEY_END) + 1));
    const rows = Array.from({ length: index.length }, (_, row) => valuesOf(row));
    leafValues.set(options.block, (block = blockOf('keyword', rows)));
  }
  return new StringField(field.name, 'flattened', { ...options, block });
}

/** One key of a `flattened` field. */
export class FlattenedKeyField extends StringField {
  /** As a query names it. */
  readonly path: string;

  constructor(index: IndexView, field: FieldView, key: string) {
    const normalize = (text: string): string => key + KEY_END + text;
    super(`${field.name}._keyed`, 'flattened', { ...keywordOptions(index, field), normalize });
    this.path = `${field.name}.${key}`;
  }

  /** In a query string, Elasticsearch tries a pattern on every leaf, each joined to its key. Often that is the same. */
  wildcardInQueryString(pattern: string): Query {
    const matches = compileWildcard(pattern, {}).finish();
    const key = this.termOf('');
    const meant = anyValue<string>(
      this.options.block,
      (leaf) => leaf.startsWith(key) && matches(leaf.slice(key.length)),
    );
    const tried = anyValue<string>(this.options.block, matches);
    for (let document = 0; document < this.options.block.length; document++) {
      if (meant.accepts(document) !== tried.accepts(document))
        throw unsupported(`the wildcard [${pattern}] on [${this.path}], which Elasticsearch tries on other keys too,`);
    }
    return meant;
  }

  override exists(): Query {
    return this.prefix('', {});
  }

  override range(range: Range): Query {
    if (range.lower && range.upper) return super.range(range);
    throw fault('[range] queries on keyed [flattened] fields must include both an upper and a lower bound.');
  }

  override wildcard(): Query {
    return refuseOnKey('wildcard');
  }

  override regexp(): Query {
    return refuseOnKey('regexp');
  }

  override fuzzy(): Query {
    return refuseOnKey('fuzzy');
  }
}

function refuseOnKey(query: string): never {
  throw fault(`[${query}] queries are not currently supported on keyed [flattened] fields.`);
}

import { matchesAnyWildcard, stringifyJson, type Answer, type JsonObject } from '../../engine/index.ts';
import { fieldsOf } from '../../spec-runner/index.ts';
import { objectAt } from '../data/cluster.ts';
import { isInSource, leafFields, type IndexDefinition } from '../data/definitions.ts';
import { weightOf } from '../data/documents.ts';
import { fieldsRead, namesInFilter } from '../export/fields-read.ts';
import { neededToIndex, withSources } from '../export/prune.ts';
import type { Question } from '../questions/question.ts';
import type { Part } from './layout.ts';

/** Beyond this, naming the fields costs the primary more than it saves. */
const MAX_NAMED_FIELDS = 200;
/** The default of `index.max_docvalue_fields_search`. */
const MAX_DOC_VALUE_FIELDS = 100;
const VALUE_BYTES = 20;

/** Their doc values can be indexed again, and then give the same values. */
const HAS_FAITHFUL_DOC_VALUES =
  /^(keyword|long|integer|short|byte|double|(half_|scaled_)?float|unsigned_long|boolean|ip|version|date(_nanos)?)$/;

const SEARCHES = /\b(kql|qstr)\s*\(|"(kql|(simple_)?query_string|multi_match|combined_fields)"/i;

/** What to fetch of each document. */
export interface Selection {
  /** Undefined for the whole `_source`. */
  readonly includes?: readonly string[];
  /** By index, the fields that its `_source` leaves out and its doc values have. */
  readonly docValues: ReadonlyMap<string, readonly string[]>;
  readonly dates: ReadonlySet<string>;
  /** Fields that can be had in neither way. */
  readonly lacking: readonly string[];
  /** A guess at what a document will count for against the copy limit. */
  readonly weight: number;
  uses(field: string): boolean;
}

/** `answer` is the client's. Without it, nothing tells which columns a query passes on. */
export function selectionOf(
  { indices, policy }: Part,
  question: Question,
  answer: Answer | undefined,
  isStrict: boolean,
): Selection {
  const known = [...new Set(indices.flatMap(namesOf))];
  let patterns = ['*', '_source'];
  if (policy) {
    const { match_field: key, enrich_fields: values, query } = policy.config;
    patterns = [key, values].flat().flatMap((name) => [String(name), `${String(name)}.*`]);
    if (query) patterns.push(...namesInFilter(query as JsonObject));
  } else if (answer && question.language === 'esql') {
    patterns = [...fieldsRead({ request: question.request, answers: { primary: answer } }, known).values];
  }
  // A name may reach into a flattened field, and a nested one is searched as a whole.
  const containers = indices.flatMap(({ mappings }) =>
    [...fieldsOf(mappings)].filter(([, { type }]) => type === 'flattened' || type === 'nested').map(([name]) => name),
  );
  const reached = containers.filter((name) =>
    patterns.some((it) => `${it}.`.startsWith(`${name}.`) || it.includes('*')),
  );
  patterns.push(...reached.flatMap((name) => [name, `${name}.*`]));
  // Which fields a search reads is told from its text, and a difference must not rest on that.
  const { query, filter } = question.request;
  if (isStrict && SEARCHES.test(query + stringifyJson(filter ?? null))) patterns.push('*');
  const names = new Set<string>();
  const [docValues, dates, lacking] = [new Map<string, string[]>(), new Set<string>(), new Set<string>()];
  for (const index of indices) {
    const wanted = [...patterns, ...namesInFilter(index.aliases), ...neededToIndex(index)];
    const read = withSources(
      namesOf(index).filter((name) => matchesAnyWildcard(wanted, name)),
      fieldsOf(index.mappings),
      objectAt(index.mappings, 'runtime'),
    );
    const leaves = new Map(leafFields(index.mappings));
    for (const name of read) {
      // The mapping of an object would bring all of its fields, and a multi-field has no place in `_source`.
      const isMultiField = leaves.has(name.replace(/\.?[^.]*$/, ''));
      const field = leaves.get(name) ?? objectAt(index.mappings, 'runtime', name);
      if (isMultiField || field.type === undefined) continue;
      names.add(name);
      if (field.type === 'alias' || isInSource(index, name)) continue;
      const held = docValues.get(index.name) ?? [];
      const isFaithful =
        HAS_FAITHFUL_DOC_VALUES.test(String(field.type)) && field.doc_values !== false && !field.format;
      if (isFaithful && held.length < MAX_DOC_VALUE_FIELDS) docValues.set(index.name, [...held, name]);
      else lacking.add(name);
      if (String(field.type).startsWith('date')) dates.add(name);
    }
  }
  const isWhole = names.size > MAX_NAMED_FIELDS || patterns.includes('_source') || patterns.includes('_ignored');
  const named = [...names].slice(0, MAX_NAMED_FIELDS);
  return {
    includes: isWhole ? undefined : named,
    docValues,
    dates,
    lacking: [...lacking],
    weight: weightOf(named.join('')) + named.length * VALUE_BYTES,
    uses: (field) =>
      names.has(field) || (field.startsWith('_') ? patterns.includes(field) : matchesAnyWildcard(patterns, field)),
  };
}

function namesOf({ mappings }: IndexDefinition): string[] {
  return [...fieldsOf(mappings).keys(), ...Object.keys(objectAt(mappings, 'runtime'))];
}

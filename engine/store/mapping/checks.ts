import { RE2JS } from 're2js';
import { isJsonArray, ValueFailure, type Json, type JsonObject } from '../../common/index.ts';
import { dateFormat } from '../../types/index.ts';
import { mappingError } from '../errors.ts';
import { entriesOf, javaText, objectOf, stringsOf, textOf } from '../json-members.ts';

const FLAGS = new Set(
  'index store doc_values coerce ignore_malformed norms fielddata time_series_dimension'.split(' '),
);
const DEFAULTS: JsonObject = { index: true, store: false, fielddata: false, time_series_dimension: false };

/** A field's definition as `GET _mapping` gives it back. Its multi-fields come in the order of their names. */
export function canonicalLeaf(name: string, definition: JsonObject): JsonObject {
  if (definition.type === null) throw mappingError(`No type specified for field [${name}]`);
  const options = entriesOf(definition).map(
    ([option, value]) => [option, canonicalOption(name, option, value)] as const,
  );
  return Object.fromEntries(options.filter(([option, value]) => value !== DEFAULTS[option]));
}

function canonicalOption(name: string, option: string, value: Json): Json {
  const text = textOf(value);
  if (FLAGS.has(option)) {
    if (text === 'true' || text === 'false') return text === 'true';
    throw mappingError(`Failed to parse value [${text}] as only [true] or [false] are allowed.`);
  }
  if (option === 'ignore_above') {
    if (/^\d+$/.test(text)) return Number(text);
    throw mappingError(
      /^-\d+$/.test(text) ? `[ignore_above] must be positive, got [${text}]` : `For input string: "${text}"`,
    );
  }
  if (option === 'copy_to') return stringsOf(value);
  if (option !== 'fields') return value;
  const fields = entriesOf(value).map(([inner, json]) => {
    const { type } = objectOf(json);
    if (inner.includes('.'))
      throw mappingError(`Field name [${inner}] which is a multi field of [${name}] cannot contain '.'`);
    if (type === 'object' || type === 'nested' || type === 'alias')
      throw mappingError(`Type [${type}] cannot be used in multi field`);
    return [inner, canonicalLeaf(inner, objectOf(json))] as const;
  });
  return Object.fromEntries(fields.sort(([a], [b]) => (a < b ? -1 : 1)));
}

const OBJECT_OPTIONS = new Set(
  'type properties dynamic enabled subobjects include_in_parent include_in_root synthetic_source_keep priority time_series_dimension'.split(
    ' ',
  ),
);
const ROOT_OPTIONS = new Set(
  `dynamic enabled subobjects properties runtime dynamic_templates date_detection dynamic_date_formats numeric_detection
  _meta _source _routing _field_names _size _data_stream_timestamp`.split(/\s+/),
);

/** The root has the empty path. */
export function checkObject(path: string, definition: JsonObject): void {
  const unknown = entriesOf(definition).filter(([key]) => !(path ? OBJECT_OPTIONS : ROOT_OPTIONS).has(key));
  if (unknown.length > 0) {
    const list = unknown.map(([key, value]) => ` [${key} : ${javaText(value)}]`).join('');
    throw mappingError(
      `${path ? `Mapping definition for [${path}]` : 'Root mapping definition'} has unsupported parameters: ${list}`,
    );
  }
  if (!/^(true|false|strict|runtime)$/i.test(textOf(definition.dynamic ?? true))) {
    throw mappingError('Could not convert [dynamic.dynamic] to boolean');
  }
  checkDynamicTemplates(definition.dynamic_templates ?? []);
  for (const format of stringsOf(definition.dynamic_date_formats)) checkDateFormat(format);
}

const RUNTIME_TYPES = new Set('boolean composite date double geo_point ip keyword long lookup'.split(' '));

export function checkedRuntimeField(name: string, definition: JsonObject): JsonObject {
  const { type, format, locale } = definition;
  if (!RUNTIME_TYPES.has(textOf(type)))
    throw mappingError(`The mapper type [${textOf(type)}] declared on runtime field [${name}] does not exist.`);
  if (type === 'date') checkDateFormat(textOf(format ?? 'date'), textOf(locale ?? 'en'));
  return definition;
}

function checkDateFormat(format: string, locale?: string): void {
  try {
    dateFormat(format, { locale });
  } catch (failure) {
    throw failure instanceof ValueFailure ? mappingError(failure.message) : failure;
  }
}

function checkDynamicTemplates(templates: Json): void {
  if (!isJsonArray(templates))
    throw mappingError('Dynamic template syntax error. An array of named objects is expected.');
  for (const [name, json] of templates.flatMap(entriesOf)) {
    const template = objectOf(json);
    if (!template.mapping && !template.runtime)
      throw mappingError(`template [${name}] must have either mapping or runtime set`);
    if (template.match_pattern !== 'regex') continue;
    for (const pattern of ['match', 'unmatch', 'path_match', 'path_unmatch'].flatMap((key) =>
      stringsOf(template[key]),
    )) {
      try {
        RE2JS.compile(pattern);
      } catch {
        throw mappingError(
          `Pattern [${pattern}] of type [regex] is invalid. Cannot create dynamic template [${name}].`,
        );
      }
    }
  }
}

export const METADATA_FIELDS = new Set(
  '_id _index _source _routing _version _seq_no _ignored _field_names _tier _index_mode _nested_path'.split(' '),
);

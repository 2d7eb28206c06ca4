import {
  type ElasticsearchError,
  parseJsonKeepingNumbers,
  stringifyJson,
  ValueFailure,
  type Json,
  type JsonObject,
} from '../../common/index.ts';
import { COUNTERS, type DataType } from '../../types/index.ts';
import type { ValueOrder } from '../documents/column-writer.ts';
import { mappingError } from '../errors.ts';
import { entriesOf, flagOf, objectOf, stringsOf, textOf } from '../json-members.ts';
import { fieldKind, ignoreAboveOf, inheritedOption, type FieldContext, type FieldKind } from './field-kinds.ts';
import { normalizerOf, type Normalizer } from './normalizers.ts';
import type { Reader } from './scalar-readers.ts';

export interface ColumnSpec {
  readonly key: string;
  readonly type: DataType;
  readonly order: ValueOrder;
  /** Scratch: its index among the columns of the document being parsed, if it is there at all. */
  position?: number;
}

export const IGNORED_COLUMN: ColumnSpec = { key: '_ignored', type: 'keyword', order: 'distinct' };

/** A field that holds values. */
export interface Leaf {
  readonly isLeaf: true;
  readonly path: string;
  readonly definition: JsonObject;
  readonly mappingType: string;
  readonly type: DataType;
  /** Absent under a nested field, whose values are checked and dropped, and for an alias. */
  readonly column: ColumnSpec | undefined;
  readonly read: Reader;
  readonly isStructured: boolean;
  /** What an explicit null is read as. */
  readonly nullValue: Json;
  readonly ignoresMalformed: boolean;
  readonly ignoreAbove: number;
  readonly normalize: Normalizer | undefined;
  readonly copyTo: readonly string[];
  readonly multiFields: readonly Leaf[];
  readonly unsupportedMapping: string | undefined;
}

const COMMON_PARAMETERS = ['type', 'fields', 'copy_to', 'meta', 'synthetic_source_keep'];
const ALIAS: FieldKind = { type: 'unsupported', order: 'source', parameters: 'path', reader: () => () => null };

export function buildLeaf(context: FieldContext, isNested: boolean): Leaf {
  const { path, definition, settings } = context;
  const mappingType = textOf(definition.type);
  const kind = checkedKind(mappingType, context);
  const normalizer = typeof definition.normalizer === 'string' ? definition.normalizer : undefined;
  const normalize = normalizer === undefined ? undefined : normalizerOf(normalizer, path, settings);
  const takes = (parameter: string): boolean => kind.parameters?.split(' ').includes(parameter) ?? false;
  const order = flagOf(definition.doc_values, true) ? kind.order : 'source';
  const hasColumn = !isNested && kind !== ALIAS;
  const isLenient = settings['index.mode'] === 'logsdb' && path !== '@timestamp';
  const read = readerOf(kind, context);
  return {
    isLeaf: true,
    path,
    definition,
    mappingType,
    type: counterOf(kind.type, context) ?? kind.type,
    column: hasColumn ? { key: path, type: kind.columnType ?? kind.type, order, position: 0 } : undefined,
    read,
    isStructured: kind.isStructured ?? false,
    nullValue: takes('null_value') ? checkedNullValue(read, context) : null,
    ignoresMalformed: takes('ignore_malformed') && flagOf(inheritedOption(context, 'ignore_malformed'), isLenient),
    ignoreAbove: takes('ignore_above') ? ignoreAboveOf(context) : Infinity,
    normalize,
    copyTo: stringsOf(definition.copy_to),
    multiFields: entriesOf(definition.fields).map(([name, field]) =>
      buildLeaf({ path: `${path}.${name}`, definition: objectOf(field), settings }, isNested),
    ),
    unsupportedMapping: missingFeature(definition, normalizer !== undefined && !normalize),
  };
}

export function unknownMappingType(mappingType: string, path: string): ElasticsearchError {
  return mappingError(
    `The mapper type [${mappingType}] declared on field [${path.slice(path.lastIndexOf('.') + 1)}] does not exist. ` +
      'It might have been created within a future version or requires a plugin to be installed. Check the documentation.',
  );
}

function checkedKind(mappingType: string, { path, definition }: FieldContext): FieldKind {
  const name = path.slice(path.lastIndexOf('.') + 1);
  if (definition.type === undefined) throw mappingError(`no type specified for property [${name}]`);
  const kind = mappingType === 'alias' ? ALIAS : fieldKind(mappingType);
  if (!kind) throw unknownMappingType(mappingType, path);
  if (kind.parameters === undefined) return kind;
  const known = [...COMMON_PARAMETERS, ...kind.parameters.split(' ')];
  const unknown = Object.keys(definition).find((parameter) => !known.includes(parameter));
  if (unknown === undefined) return kind;
  throw mappingError(`unknown parameter [${unknown}] on mapper [${name}] of type [${mappingType}]`);
}

function readerOf(kind: FieldKind, context: FieldContext): Reader {
  try {
    return kind.reader(context);
  } catch (failure) {
    if (!(failure instanceof ValueFailure)) throw failure;
    throw mappingError(`Error parsing [format] on field [${context.path}]: ${failure.message}`);
  }
}

function checkedNullValue(read: Reader, { definition }: FieldContext): Json {
  const value = parseJsonKeepingNumbers(stringifyJson(definition.null_value));
  try {
    if (value !== null) read(value);
    return value;
  } catch (failure) {
    if (!(failure instanceof ValueFailure)) throw failure;
    throw mappingError(failure.message);
  }
}

/** A counter is one only in a time series index. */
function counterOf(type: DataType, { definition, settings }: FieldContext): DataType | undefined {
  if (definition.time_series_metric !== 'counter' || settings['index.mode'] !== 'time_series') return undefined;
  return COUNTERS.find((counter) => counter === `counter_${type}`) ?? 'unsupported';
}

function missingFeature(definition: JsonObject, lacksNormalizer: boolean): string | undefined {
  if (lacksNormalizer) return `normalizer [${textOf(definition.normalizer)}]`;
  if (definition.script !== undefined) return 'a scripted field';
  return definition.type === 'token_count' ? 'field type [token_count]' : undefined;
}

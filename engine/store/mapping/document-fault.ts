import {
  ElasticsearchError,
  JsonNumber,
  type Json,
  type JsonObject,
  type JsonPlace,
  type ValueFailure,
} from '../../common/index.ts';
import { printDouble } from '../../types/index.ts';
import { javaText, placeInJson } from '../json-members.ts';
import type { Leaf } from './leaf.ts';

/** Why a document is refused, before it is known where in its text. */
export class DocumentFault {
  constructor(
    readonly message: string,
    /** Elasticsearch names the place that its parser has reached. */
    readonly at: 'key' | 'start' | 'end' = 'start',
    readonly cause?: JsonObject,
    readonly type = 'document_parsing_exception',
  ) {}

  toError(text: string, place: JsonPlace | undefined): ElasticsearchError {
    const offset = place ? { key: place.keyStart, start: place.start, end: place.end - 1 }[this.at] : 0;
    const details = this.cause && { caused_by: this.cause };
    return new ElasticsearchError(400, this.type, `[${placeInJson(text, offset)}] ${this.message}`, details);
  }
}

export function illegalName(reason: string): DocumentFault {
  return new DocumentFault(`failed to parse: ${reason}`, 'key', { type: 'illegal_argument_exception', reason });
}

export function badValue(
  leaf: Pick<Leaf, 'path' | 'mappingType'>,
  id: string,
  value: Json,
  failure: ValueFailure,
): DocumentFault {
  const className = failure.javaClass.slice(failure.javaClass.lastIndexOf('.') + 1);
  const cause = { type: className.replace(/\B[A-Z]/g, '_$&').toLowerCase(), reason: failure.message };
  const isDouble = value instanceof JsonNumber && /[.eE]/.test(value.value);
  const preview = isDouble ? printDouble(Number(value)) : javaText(value);
  const field = `failed to parse field [${leaf.path}] of type [${leaf.mappingType}]`;
  const at = typeof value === 'object' && !(value instanceof JsonNumber) ? 'end' : 'start';
  if (/point|shape/.test(leaf.mappingType)) return new DocumentFault(field, at, cause);
  return new DocumentFault(`${field} in document with id '${id}'. Preview of field's value: '${preview}'`, at, cause);
}

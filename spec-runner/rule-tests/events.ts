import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import { FileError } from '../../targets/index.ts';
import { readJsonDocuments } from '../data/json-documents.ts';
import { parseJsonAt } from '../data/json-file.ts';

export interface SampleEvent {
  /** Its `_id`, or else its position among the events of the test, from 1. */
  readonly name: string;
  readonly index?: string;
  /** By their dotted names. */
  readonly values: ReadonlyMap<string, readonly Json[]>;
}

/** The sub-fields that ECS and the integrations give to a string. No source has them. */
export const SUB_FIELD = /^(.+)\.(caseless|keyword|text)$/;

const isPoint = (json: JsonObject): boolean =>
  ['lat,lon', 'coordinates,type'].includes(Object.keys(json).sort().join());

function collect(json: Json | undefined, path: string, values: Map<string, Json[]>): void {
  if (isJsonArray(json)) for (const item of json) collect(item, path, values);
  else if (isJsonObject(json) && !isPoint(json))
    for (const [key, value] of Object.entries(json)) collect(value, path ? `${path}.${key}` : key, values);
  else if (json !== null && json !== undefined) values.set(path, [...(values.get(path) ?? []), json]);
}

/** A response to a search stands for its hits. */
function hitsOf(json: JsonObject): JsonObject[] {
  const hits = isJsonObject(json.hits) ? (json.hits.hits ?? json.hits.events) : undefined;
  return isJsonArray(hits) ? hits.filter(isJsonObject) : [json];
}

/** Takes a plain document, or a hit with `_source` or `fields`. */
function eventOf({ _id: id, _index: index, ...rest }: JsonObject, position: number): SampleEvent {
  const values = new Map<string, Json[]>();
  collect(rest._source ?? (index !== undefined && isJsonObject(rest.fields) ? rest.fields : rest), '', values);
  for (const name of values.keys()) if (values.has(SUB_FIELD.exec(name)?.[1] ?? '')) values.delete(name);
  // A backing index stands for its data stream.
  const stream = typeof index === 'string' ? index.replace(/^\.ds-(.+)-\d{4}\.\d\d\.\d\d-\d+$/, '$1') : undefined;
  return { name: String(id ?? position + 1), index: stream, values };
}

/** Takes files, and events that are written in `testFile`. Throws a FileError. */
export async function readEvents(parts: readonly (string | JsonObject)[], testFile: string): Promise<SampleEvent[]> {
  const objects: JsonObject[] = [];
  for (const part of parts) {
    if (typeof part !== 'string') objects.push(part);
    else {
      for await (const batch of readJsonDocuments(part, {})) {
        for (const { source, line, id, index } of batch)
          objects.push({ _id: id, _index: index, ...(parseJsonAt(source, part, line) as JsonObject) });
      }
    }
  }
  const events = objects.flatMap(hitsOf).map(eventOf);
  const names = new Set<string>();
  const repeated = events.find(({ name }) => names.size === names.add(name).size);
  if (repeated) throw new FileError(testFile, undefined, `two events have the name [${repeated.name}]`);
  if (events.length === 0) throw new FileError(testFile, undefined, 'the test has no events');
  return events;
}

import { createHash } from 'node:crypto';
import { ElasticsearchError, illegalArgument, stringifyJson, type Utf8Text } from '../common/index.ts';
import { isList, NANOS_PER_MILLI, toList, typeModule } from '../types/index.ts';
import { flagOf, objectOf, placeInJson, textOf } from './json-members.ts';
import type { Mapping, ParsedDocument } from './mapping/index.ts';

const TIMESTAMP = '@timestamp';

export function needsTimestamp({ root }: Mapping): boolean {
  return (
    root.definition._data_stream_timestamp !== undefined &&
    flagOf(objectOf(root.definition._data_stream_timestamp).enabled, false)
  );
}

/** In a data stream, a time series index or a logs index, a document has exactly one timestamp. */
export function checkTimestamp(
  { settings }: Mapping,
  { columns, values }: ParsedDocument,
  source: string | Utf8Text,
): void {
  const refusal = (reason: string): ElasticsearchError => {
    const text = source.toString();
    const message = `[${placeInJson(text, text.trimEnd().length - 1)}] failed to parse: ${reason}`;
    return new ElasticsearchError(400, 'document_parsing_exception', message, {
      caused_by: { type: 'illegal_argument_exception', reason },
    });
  };
  const position = columns.findIndex(({ key }) => key === TIMESTAMP);
  if (position < 0) throw refusal(`data stream timestamp field [${TIMESTAMP}] is missing`);
  const value = values[position];
  if (isList(value)) throw refusal(`data stream timestamp field [${TIMESTAMP}] encountered multiple values`);
  if (settings['index.mode'] !== 'time_series') return;
  const dates = typeModule('datetime');
  const millis = (value as bigint) / (columns[position].type === 'date_nanos' ? NANOS_PER_MILLI : 1n);
  const [start, end] = ['start', 'end'].map((name) => settings[`index.time_series.${name}_time`]);
  const boundOf = (text: string): bigint => (/^\d{5,}$/.test(text) ? BigInt(text) : (dates.parse(text) as bigint));
  const subject = `time series index @timestamp value [${dates.print(millis).replace('.000Z', 'Z')}]`;
  if (start !== undefined && millis < boundOf(textOf(start)))
    throw refusal(`${subject} must be larger than ${textOf(start)}`);
  if (end !== undefined && millis >= boundOf(textOf(end)))
    throw refusal(`${subject} must be smaller than ${textOf(end)}`);
}

/** A time series keeps one document for each moment and set of dimensions. The id is not Elasticsearch's. */
export function timeSeriesId(mapping: Mapping, { columns, values }: ParsedDocument): string {
  const dimensions = mapping.dimensions();
  const identity = columns.flatMap(({ key }, i) =>
    key === TIMESTAMP || dimensions.includes(key) ? [stringifyJson([key, toList(values[i])])] : [],
  );
  if (identity.length < 2) throw illegalArgument("Error extracting routing: source didn't contain any routing fields");
  return createHash('sha1').update(identity.sort().join()).digest('base64url');
}

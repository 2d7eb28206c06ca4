import { illegalArgument, type JsonObject } from '../../common/index.ts';
import { flagParam, type Call, type Reply } from '../call.ts';
import { contentTypeOf, mediaOfFormat, mediaOfHeader, refuseBinaryJson, type Media } from '../media.ts';
import { warningHeader } from '../response.ts';
import { filledColumns, onlyColumns } from './cells.ts';
import { resultJson } from './json-format.ts';
import type { QueryBody } from './exchange.ts';
import type { FinishedQuery } from './exchange.ts';
import { printCsv, printText, printTsv } from './text-formats.ts';

/** How a request wants its result written. */
export interface Presentation {
  readonly call: Call;
  readonly media: Media;
  readonly delimiter: string;
  readonly dropsNullColumns: boolean;
}

/** What is told of a query that was submitted to `_query/async`. */
interface AsyncState {
  readonly id?: string;
  readonly isRunning: boolean;
}

/** Refuses a bad wish before the query is run. */
export function presentationOf(call: Call, body?: QueryBody): Presentation {
  const media = mediaOf(call);
  refuseBinaryJson(media);
  const option =
    (body?.columnar && 'columnar') ||
    (body?.includesCcsMetadata && 'include_ccs_metadata') ||
    (body?.includesExecutionMetadata && 'include_execution_metadata');
  if (option && ['txt', 'csv', 'tsv'].includes(media.format)) {
    throw illegalArgument(
      `Invalid use of [${option}] argument: cannot be used in combination with [txt, csv, tsv] formats`,
    );
  }
  return { call, media, delimiter: delimiterOf(call, media), dropsNullColumns: flagParam(call, 'drop_null_columns') };
}

function mediaOf({ params, headers }: Call): Media {
  const { accept = '*/*', 'content-type': contentType = 'application/json' } = headers;
  const format = params.get('format');
  const asked = format === undefined ? mediaOfHeader(accept) : mediaOfFormat(format);
  const media =
    asked ??
    (format === undefined && accept.includes('*/*')
      ? (mediaOfHeader(contentType) ?? mediaOfFormat('json'))
      : undefined);
  if (media) return media;
  throw illegalArgument(
    `Invalid request content type: Accept=[${accept}], Content-Type=[${contentType}], format=[${format ?? null}]`,
  );
}

function delimiterOf({ params, path }: Call, { format }: Media): string {
  const delimiter = params.get('delimiter');
  if (delimiter === undefined) return ',';
  if (format !== 'csv')
    throw illegalArgument(`parameter: [delimiter] can only be used with the format [csv] for request [${path}]`);
  if (delimiter.length !== 1)
    throw illegalArgument(`invalid ${delimiter ? 'multi-character' : 'empty'} delimiter [${delimiter}]`);
  if (/["\r\n]/.test(delimiter))
    throw illegalArgument(`illegal reserved character specified as delimiter [${delimiter}]`);
  if (delimiter !== '\t') return delimiter;
  throw illegalArgument(
    'illegal delimiter [TAB] specified as delimiter for the [csv] format; choose the [tsv] format instead',
  );
}

export async function resultReply(
  presentation: Presentation,
  query: FinishedQuery,
  state?: AsyncState,
): Promise<Reply> {
  const { call, media, dropsNullColumns } = presentation;
  const headers = {
    'took-nanos': String(query.tookNanos),
    ...(query.result.warnings.length > 0 && {
      warning: query.result.warnings.map((text) => warningHeader(text, call.dialect)),
    }),
    ...(state && { 'x-elasticsearch-async-is-running': state.isRunning ? '?1' : '?0' }),
    ...(state?.id && { 'x-elasticsearch-async-id': state.id }),
  };
  if (media.format === 'json' || media.format === 'yaml') {
    const json: JsonObject = {
      id: state?.id,
      is_running: state?.isRunning,
      ...resultJson(query, dropsNullColumns, call.dialect),
    };
    return { headers, json };
  }
  const { body, parameters } = await tableBody(presentation, query);
  return { headers: { ...headers, 'content-type': contentTypeOf(media) + parameters }, body };
}

async function tableBody(
  { media, delimiter, dropsNullColumns }: Presentation,
  { result }: FinishedQuery,
): Promise<{ body: string | Uint8Array; parameters: string }> {
  const kept = dropsNullColumns ? filledColumns(result) : result.columns.map(() => true);
  const hasHeader = media.parameters.get('header') !== 'absent';
  switch (media.format) {
    case 'csv':
      return {
        body: printCsv(onlyColumns(result, kept), delimiter, hasHeader),
        parameters: `; charset=utf-8; header=${hasHeader ? 'present' : 'absent'}`,
      };
    case 'tsv':
      return { body: printTsv(onlyColumns(result, kept)), parameters: '; charset=utf-8' };
    case 'txt':
      return { body: printText(result, kept), parameters: '' };
    default:
      // Elasticsearch keeps null columns in this format.
      return { body: (await import('./arrow-format.ts')).printArrow(result), parameters: '' };
  }
}

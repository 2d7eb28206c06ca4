import { isJsonObject, stringifyJson, type Answer, type RestResponse } from '../../engine/index.ts';
import { answerOf, jsonBodyOf, warningsOf } from '../../targets/index.ts';
import { Incomparable } from '../incomparable.ts';
import { headerOf, type Exchange } from '../traffic/exchange.ts';
import { parametersOf } from '../traffic/route.ts';
import { formatOf, textOf } from './body.ts';
import { alignWithText } from './text-answer.ts';
import { csvFormat, TSV_FORMAT, TXT_FORMAT, type TextFormat } from './text-table.ts';

/** What the primary told the client. */
export interface Observed {
  /** Absent where it can only be read with the help of the shadow's. */
  readonly answer?: Answer;
  /** Both answers, as far as the format of the response tells them apart. */
  beside(shadow: Answer): readonly [primary: Answer, shadow: Answer];
}

export function observed(answer: Answer): Observed {
  return { answer, beside: (shadow) => [answer, shadow] };
}

export function readResponse({ path, status, response }: Exchange<unknown>, isColumnar: boolean): Observed {
  const parameters = parametersOf(path);
  const dropsNullColumns = (parameters.get('drop_null_columns') ?? 'false') !== 'false';
  const formatName = formatOf(response);
  const warning = response.headers.warning ?? [];
  if (formatName === 'json') {
    const json = { status, headers: { warning }, body: textOf(response) };
    const answer = answerOf(json, { columnar: isColumnar });
    if (!answer.ok && answer.type === 'unreadable_response' && parameters.has('filter_path')) {
      throw new Incomparable('filter_path leaves out a part of the answer');
    }
    return observed(dropsNullColumns ? withNullColumns(answer, json) : answer);
  }

  const hasHeader = !/header=absent/i.test(headerOf(response, 'content-type') ?? '');
  const format = new Map<string, TextFormat>([
    ['csv', csvFormat(parameters.get('delimiter') ?? ',', hasHeader)],
    ['tab-separated-values', TSV_FORMAT],
    ['plain', TXT_FORMAT],
  ]).get(formatName);
  if (!format) throw new Incomparable(`the response format ${formatName} cannot be read`);
  if (status !== 200) throw new Incomparable(`the primary answered with status ${status}`);
  const warnings = [...new Set(warningsOf(warning))];
  const text = { format, table: format.read(textOf(response)), warnings, dropsNullColumns };
  return { beside: (shadow) => alignWithText(text, shadow) };
}

/** `drop_null_columns` lists every column in `all_columns`, and gives values for those in `columns`. */
function withNullColumns(answer: Answer, response: RestResponse): Answer {
  const body = jsonBodyOf(response);
  if (!answer.ok || !isJsonObject(body) || !body.all_columns) return answer;
  const all = answerOf({ ...response, body: stringifyJson({ columns: body.all_columns, values: [] }) });
  if (!all.ok) return all;
  const positions = all.columns.map(({ name }) => answer.columns.findIndex((column) => column.name === name));
  const rows = answer.rows.map((row) => positions.map((position) => row[position] ?? null));
  return { ...answer, columns: all.columns, rows };
}

import { parse as parseCsv } from 'csv-parse/sync';
import { Incomparable } from '../incomparable.ts';

export interface TextTable {
  /** Absent from CSV that was asked for without a header. */
  readonly names?: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** One of Elasticsearch's text formats, each of which loses something. */
export interface TextFormat {
  /** How it writes a null. */
  readonly nullText: string;
  /** What is left of a cell's text once it has been written and read. */
  remainsOf(text: string): string;
  read(body: string): TextTable;
}

export function csvFormat(delimiter: string, hasHeader: boolean): TextFormat {
  return {
    nullText: '',
    remainsOf: (text) => text,
    read: (body) => {
      const lines = csvLines(body, delimiter);
      return hasHeader ? { names: lines[0], rows: lines.slice(1) } : { rows: lines };
    },
  };
}

function csvLines(body: string, delimiter: string): string[][] {
  try {
    return parseCsv(body, { delimiter, record_delimiter: '\r\n' });
  } catch {
    throw new Incomparable('the CSV response cannot be read');
  }
}

/** Tabs and line feeds are escaped, but backslashes are not, so an escape cannot be undone. */
export const TSV_FORMAT: TextFormat = {
  nullText: '',
  remainsOf: (text) => text.replaceAll('\t', '\\t').replaceAll('\n', '\\n'),
  read: (body) => {
    const [names, ...rows] = body
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split('\t'));
    if (rows.some((row) => row.length !== names.length)) throw new Incomparable('the TSV response cannot be read');
    return { names, rows };
  },
};

/** Nothing is escaped. Cells are padded to the widths that the line of dashes shows, in UTF-16 units. */
export const TXT_FORMAT: TextFormat = {
  nullText: 'null',
  remainsOf: withoutPadding,
  read: (body) => {
    if (body === '') return { names: [], rows: [] };
    const rule = /\n(-+(?:\+-+)*)\n/.exec(body);
    const lineLength = (rule?.[1].length ?? 0) + 1;
    if (!rule || body.length % lineLength !== 0) throw new Incomparable('the text response cannot be read');
    const widths = rule[1].split('+').map((dashes) => dashes.length);
    const [header, , ...rows] = Array.from({ length: body.length / lineLength }, (_, line) => {
      let start = line * lineLength;
      return widths.map((width) => withoutPadding(body.slice(start, (start += width + 1) - 1)));
    });
    return { names: header.map((name) => name.trim()), rows };
  },
};

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

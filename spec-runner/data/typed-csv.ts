import type { JsonObject } from '../../engine/index.ts';
import { FileError, type ReadOptions } from '../../targets/index.ts';
import { isTypeName } from '../csv-spec/column-types.ts';
import type { FileOptions, Source } from './file-options.ts';
import type { Document } from './dataset.ts';
import { linesOf } from './lines.ts';
import { hasFields } from './mappings.ts';

interface TypedColumn {
  readonly name: string;
  readonly type?: string;
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;
const JSON_ESCAPE = /\\(?:u[0-9a-fA-F]{4}|["\\/bfnrt])/g;

export async function hasTypedHeader(file: string, options: FileOptions): Promise<boolean> {
  const columns = await headerOf(file, options);
  // Quotes and other delimiters show an ordinary CSV file.
  if (options.mayLackTypes && !columns.some(({ name }) => /[";|\t]/.test(name))) return true;
  return columns.some(({ type }) => type !== undefined && isTypeName(type) && type.length > 1);
}

/** Without a mapping, the types of the header make one. */
export async function openTypedCsv(file: string, mappings: JsonObject, options: FileOptions): Promise<Source> {
  const columns = hasFields(mappings) ? [] : await headerOf(file, options);
  const isSubfield = (name: string): boolean => columns.some((other) => name.startsWith(`${other.name}.`));
  const fields = columns.filter(({ name }) => name !== '_id' && !isSubfield(name));
  return {
    types: new Map(fields.flatMap(({ name, type }) => (type ? [[name, type]] : []))),
    documents: (onProgress) => readTypedCsv(file, { ...options, onProgress }),
  };
}

async function headerOf(file: string, { encoding }: FileOptions): Promise<TypedColumn[]> {
  for await (const lines of linesOf(file, { encoding })) {
    const header = lines.find(({ text }) => !text.startsWith('//'));
    if (header) return readTypedHeader(header.text);
  }
  return [];
}

function readTypedHeader(text: string): TypedColumn[] {
  return text.split(',').map((cell) => {
    const [name, type] = cell.split(/:(.*)/).map((part) => part.trim());
    return { name, type };
  });
}

/** Reads the CSV of Elastic's fixtures: a header of `name:type`, `[a,b]` for a multivalue and `\,` for a comma. */
async function* readTypedCsv(file: string, options: FileOptions & ReadOptions): AsyncGenerator<Document[]> {
  let columns: TypedColumn[] | undefined;
  for await (const lines of linesOf(file, options)) {
    const documents: Document[] = [];
    for (const { line, text } of lines) {
      if (text.startsWith('//')) continue;
      try {
        if (columns) documents.push({ line, ...documentOf(cellsOf(text), columns, options.noSubfields) });
        else columns = readTypedHeader(text);
      } catch (error) {
        throw new FileError(file, line, (error as Error).message);
      }
    }
    yield documents;
  }
}

/** The values of each cell. */
function cellsOf(text: string): string[][] {
  const cells: string[][] = [];
  let isOpen = false;
  for (const written of text.split(/(?<!\\),/)) {
    const piece = written.trim().replaceAll('\\,', ',');
    const opens = piece.startsWith('[');
    if (opens && isOpen) throw new Error(`a multivalue begins inside another, at "${piece}"`);
    if (!isOpen) cells.push([]);
    const closes: boolean = (isOpen || opens) && piece.endsWith(']');
    if (!closes && piece.endsWith(']') && !piece.includes('[')) throw new Error(`"${piece}" closes no multivalue`);
    const value = piece.slice(opens ? 1 : 0, closes ? -1 : undefined).trim();
    if (value !== '') cells[cells.length - 1].push(value);
    else if (isOpen || (opens && !closes)) throw new Error('a multivalue has an empty element');
    isOpen = (isOpen || opens) && !closes;
  }
  if (isOpen) throw new Error('a multivalue lacks its closing ]');
  return cells;
}

function documentOf(cells: readonly string[][], columns: readonly TypedColumn[], noSubfields = false): Document {
  if (cells.length !== columns.length) {
    const advice =
      cells.length > columns.length
        ? '; write a comma in a value as \\, or, for ordinary CSV, give the data set "format": "csv"'
        : '';
    throw new Error(`the row has ${cells.length} cells, and the header ${columns.length}${advice}`);
  }
  const members = columns.flatMap(({ name, type }, at) => {
    if (cells[at].length === 0 || name === '_id' || (noSubfields && name.includes('.'))) return [];
    const values = cells[at].map((value) => encode(value, type));
    return `${JSON.stringify(name)}:${values.length === 1 ? values[0] : `[${values.join()}]`}`;
  });
  return { id: cells[columns.findIndex(({ name }) => name === '_id')]?.[0], source: `{${members.join()}}` };
}

function encode(value: string, type = ''): string {
  const bounds = type.endsWith('_range') ? value.split('..') : [];
  if (bounds.length === 2) return `{"gte":${encode(bounds[0].trim())},"lt":${encode(bounds[1].trim())}}`;
  const isText = type === 'keyword' || type === 'text';
  if (!isText && (JSON_NUMBER.test(value) || /^\{.*\}$/.test(value))) return value;
  const unquoted = /^".*"$/.test(value) ? value.slice(1, -1) : value;
  return JSON.stringify(unquoted.replace(JSON_ESCAPE, (escape) => JSON.parse(`"${escape}"`) as string));
}

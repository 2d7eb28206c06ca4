import { unsupported } from '../common/index.ts';

/** The formats, by the names that the `format` parameter has for them. */
const MEDIA_TYPES = {
  json: ['application/json', 'application/x-ndjson', 'application/*'],
  yaml: ['application/yaml'],
  csv: ['text/csv'],
  tsv: ['text/tab-separated-values'],
  txt: ['text/plain'],
  arrow: ['application/vnd.apache.arrow.stream'],
  cbor: ['application/cbor'],
  smile: ['application/smile'],
} as const;

export type Format = keyof typeof MEDIA_TYPES;

export interface Media {
  readonly format: Format;
  /** Of a header such as `text/csv; header=absent`, in lower case. */
  readonly parameters: ReadonlyMap<string, string>;
}

const FORMATS = Object.keys(MEDIA_TYPES) as Format[];

export function mediaOfFormat(name: string): Media | undefined {
  const format = FORMATS.find((candidate) => candidate === name.toLowerCase());
  return format && { format, parameters: new Map() };
}

/** The official clients name a type as in `application/vnd.elasticsearch+json; compatible-with=8`. Of a list, the first counts. */
export function mediaOfHeader(header: string | undefined): Media | undefined {
  if (header === undefined) return undefined;
  const [name, ...options] = header.toLowerCase().split(',')[0].split(';');
  const type = name
    .trim()
    .replace('vnd.elasticsearch+arrow+stream', 'vnd.apache.arrow.stream')
    .replace('vnd.elasticsearch+', '');
  const format = FORMATS.find((candidate) => (MEDIA_TYPES[candidate] as readonly string[]).includes(type));
  return (
    format && { format, parameters: new Map(options.map((option) => option.trim().split('=', 2) as [string, string])) }
  );
}

export function contentTypeOf({ format, parameters }: Media): string {
  const [type] = MEDIA_TYPES[format];
  const version = parameters.get('compatible-with');
  const isVendors = (format === 'json' || format === 'yaml') && version !== undefined && /^\d+$/.test(version);
  return isVendors ? `application/vnd.elasticsearch+${format};compatible-with=${version}` : type;
}

export function refuseBinaryJson(media: Media | undefined): void {
  if (media?.format === 'cbor' || media?.format === 'smile') throw unsupported(`format [${media.format}]`);
}

import {
  illegalArgument,
  isJsonArray,
  isJsonObject,
  parseJson,
  unsupported,
  Utf8Text,
  type Json,
  type JsonObject,
} from '../../common/index.ts';
import { entriesOf, flagOf, tokenOf, WRITE_ACTIONS, type Write } from '../../store/index.ts';
import { parseObject } from '../body.ts';

export interface BulkItem {
  readonly write: Write;
  readonly body: string | Utf8Text;
}

/** What the URL says for every item. */
type BulkDefaults = Pick<Write, 'target' | 'pipeline' | 'requiresAlias'>;

const METADATA = new Set(
  `_index _id routing version version_type if_seq_no if_primary_term retry_on_conflict pipeline require_alias require_data_stream
  list_executed_pipelines dynamic_templates op_type opType _source`.split(/\s+/),
);

const NEWLINE = 10;

/** The items of a larger body would take many times its size. They are read anew for each pass. */
const MAX_KEPT_BYTES = 16 * 2 ** 20;

export function readBulkBody(bytes: Buffer, defaults: BulkDefaults): Iterable<BulkItem> {
  const read = (): Generator<BulkItem> => itemsOf(bytes, defaults);
  return bytes.length > MAX_KEPT_BYTES ? { [Symbol.iterator]: read } : [...read()];
}

function* itemsOf(bytes: Buffer, defaults: BulkDefaults): Generator<BulkItem> {
  if (bytes.at(-1) !== NEWLINE) throw illegalArgument('The bulk request must be terminated by a newline [\\n]');
  let [at, lineNumber] = [0, 0];
  const nextLine = (): Utf8Text => {
    const line = new Utf8Text(bytes, at, bytes.indexOf(NEWLINE, at));
    at = line.end + 1;
    lineNumber++;
    return line;
  };
  let previous: { line: Utf8Text; write: Write } | undefined;
  while (at < bytes.length) {
    const line = nextLine();
    if (!previous?.line.equals(line)) {
      const text = line.toString();
      if (text.trim() === '') continue;
      previous = { line, write: readAction(text, lineNumber, defaults) };
    }
    const { write } = previous;
    if (write.action === 'delete') yield { write, body: '' };
    else if (at < bytes.length) yield { write, body: nextLine() };
  }
}

function parseLine(line: string): Json {
  try {
    return parseJson(line);
  } catch {
    // This parser says where the fault is.
    return parseObject(line);
  }
}

function readAction(line: string, lineNumber: number, defaults: BulkDefaults): Write {
  const malformed = (expected: string, found: string): Error =>
    illegalArgument(`Malformed action/metadata line [${lineNumber}], expected ${expected} but found [${found}]`);
  const json = parseLine(line);
  if (!isJsonObject(json)) throw malformed('START_OBJECT', tokenOf(json));
  const [name] = Object.keys(json);
  if (name === undefined) throw malformed('FIELD_NAME', 'END_OBJECT');
  const action = WRITE_ACTIONS.find((candidate) => candidate === name);
  if (!action) throw malformed('field [create], [delete], [index] or [update]', name);
  const metadata = json[action];
  if (!isJsonObject(metadata)) throw malformed('START_OBJECT or END_OBJECT', tokenOf(metadata));
  for (const key in metadata as JsonObject) {
    if (!METADATA.has(key))
      throw illegalArgument(`Action/metadata line [${lineNumber}] contains an unknown parameter [${key}]`);
    const isSimple = !isJsonObject(metadata[key]) && !isJsonArray(metadata[key]);
    if (!isSimple && key !== 'dynamic_templates' && key !== '_source')
      throw malformed(`a simple value for field [${key}]`, tokenOf(metadata[key]));
  }
  if (entriesOf(metadata.dynamic_templates).length > 0) throw unsupported('[dynamic_templates] in a bulk request');
  const number = (key: string): number | undefined => {
    if (metadata[key] === undefined || metadata[key] === null) return undefined;
    if (/^\d+$/.test(String(metadata[key]))) return Number(metadata[key]);
    throw malformed(`a whole number for field [${key}]`, String(metadata[key]));
  };
  return {
    action: action === 'index' && (metadata.op_type ?? metadata.opType) === 'create' ? 'create' : action,
    target: metadata._index?.toString() ?? defaults.target,
    id: metadata._id?.toString(),
    pipeline: metadata.pipeline?.toString() ?? defaults.pipeline,
    requiresAlias: flagOf(metadata.require_alias, defaults.requiresAlias ?? false),
    version: number('version'),
    versionType: metadata.version_type?.toString(),
    ifSeqNo: number('if_seq_no'),
    ifPrimaryTerm: number('if_primary_term'),
  };
}

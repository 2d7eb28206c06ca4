import * as arrow from '@uwdata/flechette';
import { isJsonArray, stringifyJson, unsupported, type Cell } from '../../common/index.ts';
import { isIpv4, readWkt, typeModule, type DataType } from '../../types/index.ts';
import type { Table } from './cells.ts';
import { toWkb } from './wkb.ts';

interface Encoding {
  readonly type: arrow.DataType;
  readonly encode?: (cell: Cell) => unknown;
}

const parsedAs =
  (type: DataType) =>
  (cell: Cell): unknown =>
    typeModule(type).parse(cell as string);

function ipBytes(cell: Cell): Uint8Array {
  const address = parsedAs('ip')(cell) as string;
  return Buffer.from(address, 'hex').subarray(isIpv4(address) ? 12 : 0);
}

const END_MARKER_BYTES = 8;

const GEOMETRY: Encoding = { type: arrow.binary(), encode: (cell) => toWkb(readWkt(cell as string)) };

/** By the type's name in a response. A counter is encoded as its base type. */
const ENCODINGS: Partial<Record<string, Encoding>> = {
  null: { type: arrow.nullType() },
  unsupported: { type: arrow.nullType() },
  boolean: { type: arrow.bool() },
  integer: { type: arrow.int32() },
  long: { type: arrow.int64() },
  unsigned_long: { type: arrow.uint64() },
  double: { type: arrow.float64() },
  keyword: { type: arrow.utf8() },
  text: { type: arrow.utf8() },
  version: { type: arrow.utf8() },
  date: { type: arrow.timestamp(arrow.TimeUnit.MILLISECOND), encode: parsedAs('datetime') },
  date_nanos: { type: arrow.timestamp(arrow.TimeUnit.NANOSECOND), encode: parsedAs('date_nanos') },
  ip: { type: arrow.binary(), encode: ipBytes },
  geo_point: GEOMETRY,
  geo_shape: GEOMETRY,
  cartesian_point: GEOMETRY,
  cartesian_shape: GEOMETRY,
  _source: { type: arrow.utf8(), encode: (cell) => stringifyJson(cell) },
};

/** A column with a multivalue in any row is a column of lists. */
function columnOf(type: string, cells: readonly Cell[]): arrow.Column<unknown> {
  const encoding = ENCODINGS[type.replace('counter_', '')];
  if (!encoding) throw unsupported(`type [${type}] in the Arrow format`);
  const { encode = (cell: Cell): unknown => cell } = encoding;
  const hasLists = cells.some(isJsonArray);
  const values = cells.map((cell) =>
    cell === null ? null : hasLists ? (isJsonArray(cell) ? cell : [cell]).map(encode) : encode(cell),
  );
  return arrow.columnFromArray(
    values,
    hasLists ? arrow.list(arrow.field('$data$', encoding.type, false)) : encoding.type,
  );
}

/** An Arrow IPC stream. Each field names its ES|QL type in the metadata `elastic:type`. */
export function printArrow({ columns, rows }: Table): Uint8Array {
  const children = columns.map(({ type }, i) =>
    columnOf(
      type,
      rows.map((row) => row[i]),
    ),
  );
  const fields = columns.map(({ name, type }, i) =>
    arrow.field(name, children[i].type, true, new Map([['elastic:type', type]])),
  );
  const stream = arrow.tableToIPC(new arrow.Table({ fields }, children), { format: 'stream' }) as Uint8Array;
  // The end marker is optional. On seeing it the JavaScript client aborts its own request, with an uncaught error.
  return stream.subarray(0, -END_MARKER_BYTES);
}

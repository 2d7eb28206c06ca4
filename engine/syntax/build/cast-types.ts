import { parsingError, type Source } from '../../common/index.ts';
import { DATA_TYPES, type DataType } from '../../types/index.ts';

const TYPES_BY_NAME = new Map<string, DataType>([
  ...DATA_TYPES.map((type) => [type, type] as const),
  ['bool', 'boolean'],
  ['int', 'integer'],
  ['string', 'keyword'],
  ['date', 'datetime'],
]);

export function castTypeNamed(name: string, source: Source): DataType {
  const type = TYPES_BY_NAME.get(name.toLowerCase());
  if (!type) throw parsingError(source, `Unknown data type named [${name}]`);
  return type;
}

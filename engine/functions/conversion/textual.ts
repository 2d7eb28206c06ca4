import { EQUATABLES, GRID_OF, printWkt, typeModule, type Scalar, type Types } from '../../types/index.ts';
import type { BoundCall, ScalarFunction } from '../definition.ts';
import { orFailQuery } from '../fail-query.ts';
import { conversion, unchanged } from './conversion.ts';

const PRINTABLES: Types = [...EQUATABLES.filter((type) => type !== 'tdigest'), 'aggregate_metric_double'];

const OUTLINES = Object.fromEntries(
  Object.entries(GRID_OF).map(([type, grid]) => [
    type,
    (cell: bigint) => printWkt({ kind: 'polygon', coordinates: [grid.outlineOf(cell)] }),
  ]),
);

/** A number that is too large for a version fails the query. */
function readVersion(text: string): Scalar {
  return orFailQuery(() => typeModule('version').parse(text));
}

function spatialConversions(system: 'geo' | 'cartesian'): ScalarFunction[] {
  const point = `${system}_point` as const;
  const shape = `${system}_shape` as const;
  return [
    conversion({ name: `to_${system}point`, description: `Reads WKT as a \`${point}\`.`, to: point }),
    conversion({
      name: `to_${system}shape`,
      description: `Converts WKT or a \`${point}\` to a \`${shape}\`.`,
      to: shape,
      from: { [point]: unchanged, ...(system === 'geo' && OUTLINES) },
    }),
  ];
}

export const textualConversions: readonly ScalarFunction[] = [
  conversion({
    name: 'to_string',
    aliases: ['to_str'],
    description: 'Writes a value as a string.',
    to: 'keyword',
    from: Object.fromEntries(
      PRINTABLES.map((type) => [type, (value: Scalar, call: BoundCall) => typeModule(type).print(value, call)]),
    ),
  }),
  conversion({
    name: 'to_version',
    aliases: ['to_ver'],
    description: 'Reads a version.',
    to: 'version',
    from: { keyword: readVersion, text: readVersion },
  }),
  conversion({ name: 'to_text', since: '9.5', description: 'The same string as `text`.', to: 'text' }),
  ...spatialConversions('geo'),
  ...spatialConversions('cartesian'),
];

import { invalidGeometry, readWkt, SPATIALS, type Position } from '../../types/index.ts';
import type { CallSite, Parameter } from '../definition.ts';
import { wrongType } from '../type-check.ts';
import { spaceOf } from './space.ts';

export const POINT: Parameter = {
  name: 'point',
  types: ['geo_point', 'cartesian_point'],
  expects: 'geo_point or cartesian_point',
};

export const GEOMETRY: Parameter = {
  name: 'geometry',
  types: SPATIALS,
  expects: 'geo_point, cartesian_point, geo_shape or cartesian_shape',
};

/** The parameters and the check of a function of two geometries, which must lie in the same space. */
export function pairOf(parameter: Parameter): {
  parameters: readonly Parameter[];
  check: (call: CallSite) => string | undefined;
  keepsStrings: true;
} {
  const parameters = ['geomA', 'geomB'].map((name) => ({ ...parameter, name }));
  const check = (call: CallSite): string | undefined => {
    // The messages take the space from an argument that is not constant.
    const order = call.args[0].foldable && !call.args[1].foldable ? [1, 0] : [0, 1];
    const leading = order.find((index) => parameter.types.includes(call.args[index].type));
    if (leading === undefined) {
      const wrong = order.find((index) => call.args[index].type !== 'null');
      return wrong === undefined ? undefined : wrongType(call, wrong, parameter.expects);
    }
    const space = spaceOf(call.args[leading].type);
    const { type } = call.args[1 - leading];
    if (type === 'null' || (parameter.types.includes(type) && spaceOf(type) === space)) return undefined;
    return wrongType(call, 1 - leading, `${space.point} or ${space.shape}`);
  };
  return { parameters, check, keepsStrings: true };
}

/** A value of a point type may be any geometry, if it was cast from a string. Throws a ValueFailure. */
export function readPoint(wkt: string): Position {
  const geometry = readWkt(wkt);
  if (geometry.kind === 'point') return geometry.coordinates;
  throw invalidGeometry(`Unsupported geometry: ${geometry.kind === 'bbox' ? 'ENVELOPE' : geometry.kind.toUpperCase()}`);
}

import { ValueFailure } from '../../common/index.ts';
import type { DataType } from '../data-type.ts';
import { compareNatively, type TypeModule } from '../type-module.ts';
import { checkGeographic, invalidGeometry } from './geometry.ts';
import { printWkt } from './print-wkt.ts';
import { readWkt } from './read-wkt.ts';

/** The point types take any geometry from a string, as in Elasticsearch. */
function spatialModule(isGeo: boolean): TypeModule<string> {
  return {
    storage: 'boxed',
    parse(text: string): string {
      try {
        const geometry = readWkt(text);
        if (isGeo) checkGeographic(geometry);
        return printWkt(geometry);
      } catch (failure) {
        throw failure instanceof ValueFailure ? invalidGeometry(`Failed to parse WKT: ${failure.message}`) : failure;
      }
    },
    print: (value) => value,
    toCell: (value) => value,
    compare: compareNatively,
  };
}

export const spatialModules: Partial<Record<DataType, TypeModule>> = {
  geo_point: spatialModule(true),
  geo_shape: spatialModule(true),
  cartesian_point: spatialModule(false),
  cartesian_shape: spatialModule(false),
};

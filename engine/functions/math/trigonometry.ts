import { finiteDouble } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { failIf, numeric, realFunction, type Numeric } from './real-function.ts';

function inverse(
  title: string,
  description: string,
  compute: (x: number) => number,
  isOutside = (x: number): boolean => Math.abs(x) > 1,
): ScalarFunction {
  return realFunction({
    name: title.toLowerCase(),
    description,
    compute(x) {
      failIf(isOutside(x), `${title} input out of range`);
      return compute(x);
    },
  });
}

function hyperbolic(name: string, description: string, compute: (x: number) => number): ScalarFunction {
  return realFunction({
    name,
    description,
    compute(x) {
      const result = compute(x);
      failIf(!Number.isFinite(result), `${name} overflow`);
      return result;
    },
  });
}

/** Like the conversions between types, it converts each value of a multivalue. */
function angleConversion(name: string, description: string, factor: number): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    description,
    parameters: [numeric('number')],
    returns: 'double',
    bind: () => ({ shape: 'each', run: (angle: Numeric) => finiteDouble(Number(angle) * factor) }),
  };
}

export const trigonometry: readonly ScalarFunction[] = [
  realFunction({ name: 'sin', description: 'The sine of an angle in radians.', of: ['angle'], compute: Math.sin }),
  realFunction({ name: 'cos', description: 'The cosine of an angle in radians.', of: ['angle'], compute: Math.cos }),
  realFunction({ name: 'tan', description: 'The tangent of an angle in radians.', of: ['angle'], compute: Math.tan }),
  inverse('Asin', 'The arcsine, in radians.', Math.asin),
  inverse('Acos', 'The arccosine, in radians.', Math.acos),
  realFunction({ name: 'atan', description: 'The arctangent, in radians.', compute: Math.atan }),
  realFunction({
    name: 'atan2',
    description: 'The angle from the positive x axis to a point, in radians.',
    of: ['y_coordinate', 'x_coordinate'],
    compute: Math.atan2,
  }),
  hyperbolic('sinh', 'The hyperbolic sine.', Math.sinh),
  hyperbolic('cosh', 'The hyperbolic cosine.', Math.cosh),
  realFunction({ name: 'tanh', description: 'The hyperbolic tangent.', compute: Math.tanh }),
  realFunction({ name: 'asinh', since: '9.4', description: 'The inverse hyperbolic sine.', compute: Math.asinh }),
  { ...inverse('Acosh', 'The inverse hyperbolic cosine.', Math.acosh, (x) => x < 1), since: '9.4' },
  { ...inverse('Atanh', 'The inverse hyperbolic tangent.', Math.atanh, (x) => Math.abs(x) >= 1), since: '9.4' },
  angleConversion('to_degrees', 'Converts radians to degrees.', 180 / Math.PI),
  angleConversion('to_radians', 'Converts degrees to radians.', Math.PI / 180),
];

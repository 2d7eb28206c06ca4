import { JavaException, ValueFailure } from '../../common/index.ts';
import { STRINGS, type DataType, type Value } from '../../types/index.ts';
import type { Parameter, ScalarFunction } from '../definition.ts';

export function stringParameter(name: string, examples?: readonly string[]): Parameter {
  return { name, types: STRINGS, expects: 'string', examples };
}

export function integerParameter(name: string, examples: readonly number[]): Parameter {
  return { name, types: ['integer'], expects: 'integer', examples };
}

export function illegalValue(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

/** A function of one string. */
export function ofString(
  name: string,
  description: string,
  run: (text: string) => Value,
  returns: DataType = 'keyword',
): ScalarFunction {
  const parameters = [stringParameter('string')];
  return { kind: 'scalar', name, description, parameters, returns, bind: () => ({ shape: 'row', run }) };
}

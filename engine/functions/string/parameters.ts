import { JavaException, ValueFailure } from '../../common/index.ts';
import { STRINGS, withoutText, type DataType, type Value } from '../../types/index.ts';
import type { BoundCall, CallSite, Parameter, ScalarFunction } from '../definition.ts';

export function stringParameter(name: string, examples?: readonly string[]): Parameter {
  return { name, types: STRINGS, expects: 'string', examples };
}

export function integerParameter(name: string, examples: readonly number[]): Parameter {
  return { name, types: ['integer'], expects: 'integer', examples };
}

export function illegalValue(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

/** Keyword, or null for an untyped null. */
export function typeOfString({ args }: CallSite): DataType {
  return withoutText(args[0].type);
}

/** A function of one string. */
export function ofString(
  name: string,
  description: string,
  run: (text: string) => Value,
  returns: ScalarFunction['returns'] = 'keyword',
): ScalarFunction {
  const parameters = [stringParameter('string')];
  return { kind: 'scalar', name, description, parameters, returns, bind: () => ({ shape: 'row', run }) };
}

/** A function that changes each value of a multivalue. */
export function ofEachString(
  name: string,
  description: string,
  change: (call: BoundCall) => (text: string) => string,
): ScalarFunction {
  const bind: ScalarFunction['bind'] = (call) => ({ shape: 'each', run: change(call) });
  return { kind: 'scalar', name, description, parameters: [stringParameter('string')], returns: 'keyword', bind };
}

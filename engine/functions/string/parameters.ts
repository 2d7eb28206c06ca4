import { JavaException, ValueFailure } from '../../common/index.ts';
import { STRINGS, withoutText, type DataType, type Value } from '../../types/index.ts';
import type { BoundCall, CallSite, Parameter, ScalarFunction } from '../definition.ts';

/** The bytes of a string shorter than this are not worth counting. */
const SHORT = 1024;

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

/** The same function of one string, which first asks for the memory that it needs: at most so much for each byte. */
export function growing(bytesPerByte: number, definition: ScalarFunction): ScalarFunction {
  const bind: ScalarFunction['bind'] = (call) => {
    const kernel = definition.bind(call);
    if (kernel.shape === 'block') return kernel;
    const run = (text: string): Value => {
      call.budget.checkValue(Math.ceil(bytesPerByte * (text.length < SHORT ? text.length : Buffer.byteLength(text))));
      return kernel.run(text as never);
    };
    return { ...kernel, run };
  };
  return { ...definition, bind };
}

import {
  EQUATABLES,
  NUMBERS,
  REPRESENTABLES,
  STRINGS,
  typeModule,
  type DataType,
  type Types,
  type Value,
} from '../../types/index.ts';
import type { BoundCall, Parameter, ScalarFunction } from '../definition.ts';

type Converter = (value: never, call: BoundCall) => Value;
type Converters = Partial<Record<DataType, Converter>>;

export const unchanged = (value: Value): Value => value;

/** The refusals are worded as in 8.19, which lacks these. */
const LATER = EQUATABLES.filter((type) => !REPRESENTABLES.includes(type));

/** A refusal lists the types in alphabetical order, with one word for all numbers and one for both strings. */
export function convertible(types: Types): Parameter {
  const takesNumbers = NUMBERS.every((type) => types.includes(type));
  const names = types
    .filter((type) => !types.includes('keyword') || !LATER.includes(type))
    .map((type) => {
      if (STRINGS.includes(type)) return 'string';
      return takesNumbers && NUMBERS.includes(type) ? 'numeric' : type;
    });
  return { name: 'field', types, expects: [...new Set(names)].sort().join(' or ') };
}

interface Conversion extends Pick<ScalarFunction, 'name' | 'aliases' | 'description' | 'since'> {
  readonly to: DataType;
  /** What it takes besides its own type and strings. */
  readonly from?: Converters;
}

/** Converts each value of a multivalue. */
export function conversion({ to, from, ...naming }: Conversion): ScalarFunction {
  const parse = (text: string, call: BoundCall): Value => typeModule(to).parse(text, call);
  const converters: Converters = { keyword: parse, text: parse, [to]: unchanged, ...from };
  return {
    ...naming,
    kind: 'scalar',
    parameters: [convertible(Object.keys(converters) as DataType[])],
    convertsTo: to,
    returns: to,
    bind(call) {
      const convert: Converter = converters[call.args[0].type] ?? unchanged;
      return { shape: 'each', run: (value) => convert(value, call) };
    },
  };
}

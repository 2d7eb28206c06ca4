import {
  checkArity,
  checkCall,
  EQUATABLES,
  isSince,
  REPRESENTABLES,
  TYPES_SINCE,
  ElasticsearchError,
  findFunction,
  FUNCTIONS,
  NO_SOURCE,
  parameterAt,
  typeModule,
  type Argument,
  type CallSite,
  type DataType,
  type Dialect,
  type SupportedFunction,
  type Value,
} from '../../engine/index.ts';
import { VALUES } from '../world/values.ts';

export interface Signature {
  readonly args: readonly DataType[];
  readonly returns: DataType;
}

/** A function, with the ways in which it can be called. */
export interface Callable {
  readonly definition: SupportedFunction;
  readonly signatures: readonly Signature[];
}

/** Beyond this many arguments, a variadic function only repeats itself. */
const VARIADIC_ARITY = 3;

const callables = new Map<Dialect, readonly Callable[]>();

/** All the functions and operators that the engine has in a dialect. */
export function callablesOf(dialect: Dialect): readonly Callable[] {
  const supported = FUNCTIONS.filter((it) => it.kind !== 'unsupported');
  // The worlds have no time series, and no `@timestamp`.
  const needsSeries = (it: SupportedFunction): boolean =>
    'overTime' in it || ['tbucket', 'trange', 'without'].includes(it.name);
  const current = supported.filter((it) => findFunction(it.name, dialect) === it && !needsSeries(it));
  const all = callables.get(dialect) ?? current.map((it) => callableOf(it, dialect));
  callables.set(dialect, all);
  return all;
}

/** Finds the signatures by showing every combination of types to the function's own type check. */
function callableOf(definition: SupportedFunction, dialect: Dialect): Callable {
  const parameters = definition.parameters.filter(({ since }) => isSince(dialect, since));
  const most = parameters.at(-1)?.variadic ? VARIADIC_ARITY : parameters.length;
  const signatures: Signature[] = [];
  // A cast gives the older types also where no field of them can be read.
  const isKnown = (type: DataType): boolean =>
    REPRESENTABLES.includes(type) || !EQUATABLES.includes(type) || isSince(dialect, TYPES_SINCE[type]);
  const extend = (args: readonly DataType[]): void => {
    const returns = checkArity(definition, args.length, dialect) ? undefined : resultOf(definition, args, dialect);
    if (returns) signatures.push({ args, returns });
    if (args.length === most) return;
    // A function of one or two parameters, the first of them optional, takes the second alone.
    const types = parameterAt(parameters, args.length).types;
    const shifted = args.length === 0 && parameters[0].optional ? (parameters.at(1)?.types ?? []) : [];
    for (const type of new Set([...types, ...shifted])) if (isKnown(type)) extend([...args, type]);
  };
  extend([]);
  return { definition, signatures };
}

function resultOf(definition: SupportedFunction, types: readonly DataType[], dialect: Dialect): DataType | undefined {
  const args = types.map((type, at): Argument => {
    const { constant = false, examples } = parameterAt(definition.parameters, at);
    const form = constant ? 'literal' : 'field';
    return {
      type,
      name: '',
      source: NO_SOURCE,
      form,
      foldable: constant,
      constant: () => (constant ? (examples?.[0] ?? someValue(type)) : undefined),
    };
  });
  const call: CallSite = { source: NO_SOURCE, args, dialect };
  try {
    if (checkCall(definition, call) !== undefined) return undefined;
  } catch (error) {
    if (error instanceof ElasticsearchError) return undefined;
    throw error;
  }
  return typeof definition.returns === 'string' ? definition.returns : definition.returns(call);
}

function someValue(type: DataType): Value {
  const text = VALUES[type]?.plain[1];
  return text === undefined ? null : typeModule(type).parse(text);
}

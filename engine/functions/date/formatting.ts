import { illegalArgument, invalidArgument } from '../../common/index.ts';
import { dateFormat, failingRequest, toDatetime, typeModule } from '../../types/index.ts';
import type { BoundCall, CallSite, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { readSetting } from '../setting.ts';
import { stringParameter } from '../string/index.ts';
import { checkParameters } from '../type-check.ts';
import { dateParameter, nanosReader } from './parameters.ts';

const PATTERNS = ['yyyy-MM-dd', 'HH:mm:ss.SSS XXX', 'EEE, d MMMM uuuu', 'basic_date', 'epoch_second'];

/** The parameters and the check of a function whose format comes first, and may be left out. */
function withOptionalFormat(name: string, value: Parameter): Pick<ScalarFunction, 'parameters' | 'check'> {
  const parameters = [{ ...stringParameter(name, PATTERNS), optional: true }, value];
  return { parameters, check: (call: CallSite) => checkParameters(call, parameters.slice(-call.args.length), true) };
}

function bindFormat({ args, locale = 'en-US' }: BoundCall): Kernel {
  const nanosOf = nanosReader(args[args.length - 1]);
  if (args.length === 1) {
    const datetime = typeModule('datetime');
    return { shape: 'row', run: (date: bigint) => datetime.print(toDatetime(nanosOf(date))) };
  }
  const formatOf = readSetting(
    args[0],
    (pattern) => failingRequest(() => dateFormat(pattern, { locale })),
    ({ message }) => illegalArgument(message),
  );
  return { shape: 'row', run: (pattern: string, date: bigint) => formatOf(pattern).print(nanosOf(date)) };
}

/** The request's locale does not apply to parsing. */
function bindParse({ source, args }: BoundCall): Kernel {
  if (args.length === 1) {
    const datetime = typeModule('datetime');
    return { shape: 'row', run: (text: string) => datetime.parse(text) };
  }
  const formatOf = readSetting(args[0], dateFormat, ({ message }) =>
    invalidArgument(`invalid date pattern for [${source.text}]: ${message}`),
  );
  return { shape: 'row', run: (pattern: string, text: string) => toDatetime(formatOf(pattern).parse(text)) };
}

export const formatting: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'date_format',
    description: 'A date as a string, in a named format or a Java pattern; without one, in ISO 8601.',
    ...withOptionalFormat('dateFormat', dateParameter('date')),
    returns: 'keyword',
    bind: bindFormat,
  },
  {
    kind: 'scalar',
    name: 'date_parse',
    description: 'The date that a string stands for, in a named format or a Java pattern; without one, in ISO 8601.',
    ...withOptionalFormat('datePattern', stringParameter('dateString', ['2024-02-29', '20240229', '1700000000'])),
    returns: 'datetime',
    bind: bindParse,
  },
];

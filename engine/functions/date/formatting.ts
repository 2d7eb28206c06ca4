import { illegalArgument, invalidArgument, unsupported } from '../../common/index.ts';
import { dateFormat, failingRequest, toDatetime, typeModule, type DateFormatOptions } from '../../types/index.ts';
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

function bindFormat({ args, locale = 'en-US', timeZone }: BoundCall): Kernel {
  const nanosOf = nanosReader(args[args.length - 1]);
  if (args.length === 1) {
    const datetime = typeModule('datetime');
    return { shape: 'row', run: (date: bigint) => datetime.print(toDatetime(nanosOf(date)), { timeZone }) };
  }
  const formatOf = readSetting(
    args[0],
    (pattern) => failingRequest(() => dateFormat(pattern, { locale, zone: timeZone })),
    ({ message }) => illegalArgument(message),
  );
  return { shape: 'row', run: (pattern: string, date: bigint) => formatOf(pattern).print(nanosOf(date)) };
}

function parseOptions({ options, timeZone }: BoundCall): DateFormatOptions {
  const given = new Map([...(options?.entries ?? [])].map(([key, { value }]) => [key, value]));
  const stray = [...given].find(([key, value]) => !['time_zone', 'locale'].includes(key) || typeof value !== 'string');
  // How Elasticsearch words its refusal is not documented.
  if (stray) throw unsupported(`this option [${stray[0]}] of DATE_PARSE`);
  return {
    zone: (given.get('time_zone') as string | undefined) ?? timeZone,
    locale: given.get('locale') as string | undefined,
  };
}

/** The request's locale does not apply to parsing. */
function bindParse(call: BoundCall): Kernel {
  const { source, args } = call;
  const options = parseOptions(call);
  const iso = failingRequest(() => dateFormat('strict_date_optional_time', options));
  if (args.length === 1) return { shape: 'row', run: (text: string) => toDatetime(iso.parse(text)) };
  const formatOf = readSetting(
    args[0],
    (pattern) => dateFormat(pattern, options),
    ({ message }) => invalidArgument(`invalid date pattern for [${source.text}]: ${message}`),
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
    description:
      'The date that a string stands for, in a named format, a Java pattern or ISO 8601. From 9.3 it takes the options `time_zone` and `locale`.',
    ...withOptionalFormat('datePattern', stringParameter('dateString', ['2024-02-29', '20240229', '1700000000'])),
    takesOptions: true,
    optionsSince: '9.3',
    returns: 'datetime',
    bind: bindParse,
  },
];

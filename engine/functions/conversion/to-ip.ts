import { convertToIp, LEADING_ZEROS, STRINGS, type LeadingZeros } from '../../types/index.ts';
import type { CallSite, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';
import { convertible, unchanged } from './conversion.ts';

const PARAMETERS = [convertible(['ip', ...STRINGS])];

function leadingZerosOf({ options }: CallSite): LeadingZeros | undefined {
  const given = options?.entries.get('leading_zeros')?.value ?? 'reject';
  return LEADING_ZEROS.find((choice) => choice === given);
}

function checkOptions(call: CallSite): string | undefined {
  for (const [key, { type, value }] of call.options?.entries ?? []) {
    if (key !== 'leading_zeros') return `[${key}] is not a supported option`;
    if (type !== 'keyword') return `[${key}] expects [KEYWORD] but was [${type.toUpperCase()}]`;
    if (!leadingZerosOf(call)) return `Illegal leading_zeros [${String(value)}]`;
  }
  return undefined;
}

export const toIp: ScalarFunction = {
  kind: 'scalar',
  name: 'to_ip',
  description: 'Reads an IP address. The option `leading_zeros` is `reject`, `octal` or `decimal`.',
  parameters: PARAMETERS,
  takesOptions: true,
  optionsSince: '8.19',
  arityMessage: () => 'expects one or two arguments',
  check: (call) => checkParameters(call, PARAMETERS) ?? checkOptions(call),
  convertsTo: 'ip',
  returns: 'ip',
  bind(call) {
    const leadingZeros = leadingZerosOf(call);
    return {
      shape: 'each',
      run: call.args[0].type === 'ip' ? unchanged : (text: string) => convertToIp(text, leadingZeros),
    };
  },
};

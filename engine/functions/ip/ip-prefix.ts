import { JavaException, ValueFailure } from '../../common/index.ts';
import { ipBlock, isIpv4 } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';

function checkLength(version: string, length: number, width: number): void {
  if (length >= 0 && length <= width) return;
  throw new ValueFailure(
    JavaException.illegalArgument,
    `Prefix length ${version} must be in range [0, ${width}], found ${length}`,
  );
}

export const ipPrefix: ScalarFunction = {
  kind: 'scalar',
  name: 'ip_prefix',
  description: 'Keeps the leading bits of an address, with one length for IPv4 and one for IPv6.',
  parameters: [
    { name: 'ip', types: ['ip'], expects: 'ip' },
    { name: 'prefixLengthV4', types: ['integer'], expects: 'integer', examples: [0, 8, 20, 24, 32] },
    { name: 'prefixLengthV6', types: ['integer'], expects: 'integer', examples: [0, 10, 64, 112, 128] },
  ],
  arityMessage: (given) => (given === 2 ? 'Null children are not allowed' : 'expects two or three arguments'),
  returns: 'ip',
  bind: () => ({
    shape: 'row',
    run(ip: string, v4: number, v6: number) {
      checkLength('v4', v4, 32);
      checkLength('v6', v6, 128);
      return ipBlock(ip, isIpv4(ip) ? 96 + v4 : v6).first;
    },
  }),
};

import type { FunctionDefinition } from '../definition.ts';
import { cidrMatch } from './cidr-match.ts';
import { ipPrefix } from './ip-prefix.ts';
import { networkDirection } from './network-direction.ts';

export const ipFamily: readonly FunctionDefinition[] = [cidrMatch, ipPrefix, networkDirection];

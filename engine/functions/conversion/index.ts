import type { FunctionDefinition } from '../definition.ts';
import { metricConversions } from './metrics.ts';
import { numberConversions } from './numbers.ts';
import { temporalConversions } from './temporal.ts';
import { textualConversions } from './textual.ts';
import { toIp } from './to-ip.ts';

export const conversionFamily: readonly FunctionDefinition[] = [
  ...numberConversions,
  ...temporalConversions,
  ...textualConversions,
  ...metricConversions,
  toIp,
];

import type { DataType } from '../data-type.ts';
import type { TypeModule } from '../type-module.ts';
import { booleanModule } from './boolean.ts';
import { ipModule } from './ip.ts';
import { keywordModule } from './keyword.ts';
import { sourceModule } from './source.ts';
import { versionModule } from './version.ts';

export * from './cidr.ts';
export { convertToIp, isIpv4, LEADING_ZEROS, parseIp, type LeadingZeros } from './ip.ts';
export { compareUtf8, printByteLists } from './keyword.ts';

export const textualModules: Partial<Record<DataType, TypeModule>> = {
  boolean: booleanModule,
  keyword: keywordModule,
  text: keywordModule,
  ip: ipModule,
  version: versionModule,
  _source: sourceModule,
};

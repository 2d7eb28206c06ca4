import type { DataType } from '../data-type.ts';
import type { TypeModule } from '../type-module.ts';
import { datePeriodModule, timeDurationModule } from './amounts.ts';
import { dateNanosModule, datetimeModule } from './dates.ts';

export {
  addTemporalAmount,
  invalidIntervalMessage,
  negateTemporalAmount,
  parseTemporalAmount,
  sumTemporalAmounts,
  temporalAmount,
  type TemporalAmount,
  type TypedAmount,
} from './amounts.ts';
export { parseDateMath, type DateMathOptions } from './date-math.ts';
export { toDateNanos } from './dates.ts';
export { dateFormat, DEFAULT_DATE_FORMAT, type DateFormat } from './format/date-format.ts';
export { resolveIndexDateMath } from './index-date-math.ts';
export { NANOS_PER_MILLI, toDatetime } from './moment.ts';

export const temporalModules: Partial<Record<DataType, TypeModule>> = {
  datetime: datetimeModule,
  date_nanos: dateNanosModule,
  date_period: datePeriodModule,
  time_duration: timeDurationModule,
};

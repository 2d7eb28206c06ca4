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
} from './amounts.ts';
export { civilDateOf, epochDayOf } from './calendar.ts';
export { failingRequest, parseDateMath } from './date-math.ts';
export { toDateNanos } from './dates.ts';
export { chronoField } from './fields.ts';
export { dateFormat, DEFAULT_DATE_FORMAT, type DateFormatOptions } from './format/date-format.ts';
export { resolveIndexDateMath } from './index-date-math.ts';
export {
  floorDivide,
  MILLIS_PER_DAY,
  momentOfMillis,
  momentOfNanos,
  NANOS_PER_MILLI,
  NANOS_PER_SECOND,
  toDatetime,
} from './moment.ts';
export { roundingOf, type Rounding } from './rounding.ts';
export { fromLocal, toLocal, UTC, zoneIn, type Zone } from './zone.ts';

export const temporalModules: Partial<Record<DataType, TypeModule>> = {
  datetime: datetimeModule,
  date_nanos: dateNanosModule,
  date_period: datePeriodModule,
  time_duration: timeDurationModule,
};

import { invalidArgument, JavaException, ValueFailure } from '../../common/index.ts';
import { chronoField, dateFormat, momentOfMillis, momentOfNanos, toLocal, UTC, zoneIn } from '../../types/index.ts';
import type { BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { readSetting } from '../setting.ts';
import { stringParameter } from '../string/index.ts';
import { dateParameter, nanosReader } from './parameters.ts';

function partNamed(name: string): NonNullable<ReturnType<typeof chronoField>> {
  const constant = name.toUpperCase();
  const part = chronoField(constant);
  if (part) return part;
  throw new ValueFailure(JavaException.illegalArgument, `No enum constant java.time.temporal.ChronoField.${constant}`);
}

function bindExtract(call: BoundCall): Kernel {
  const { source, args } = call;
  const partOf = readSetting(args[0], partNamed, (_, name) =>
    invalidArgument(`invalid date field for [${source.text}]: ${name}`),
  );
  const momentOf = args[1].type === 'date_nanos' ? momentOfNanos : momentOfMillis;
  const [zone, nanosOf] = [zoneIn(call), nanosReader(args[1])];
  const inUtc = (name: string, date: bigint): bigint => BigInt(partOf(name)(momentOf(date), 0));
  const inZone = (name: string, date: bigint): bigint =>
    BigInt(partOf(name)(momentOfNanos(toLocal(nanosOf(date), zone)), zone.offsetAt(nanosOf(date))));
  return { shape: 'row', run: zone === UTC ? inUtc : inZone };
}

function nameOf(part: string, pattern: string): ScalarFunction {
  return {
    kind: 'scalar',
    name: `${part}_name`,
    since: '9.2',
    description: `The name of a date's ${part}, in the request's locale.`,
    parameters: [dateParameter('date')],
    returns: 'keyword',
    bind({ args, locale = 'en-US', timeZone }) {
      const format = dateFormat(pattern, { locale, zone: timeZone });
      const nanosOf = nanosReader(args[0]);
      return { shape: 'row', run: (date: bigint) => format.print(nanosOf(date)) };
    },
  };
}

export const parts: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'date_extract',
    description: "A part of a date, by its name in Java's ChronoField.",
    parameters: [
      stringParameter('datePart', ['year', 'month_of_year', 'day_of_week', 'hour_of_day', 'nano_of_second']),
      dateParameter('date'),
    ],
    returns: 'long',
    bind: bindExtract,
  },
  nameOf('day', 'EEEE'),
  nameOf('month', 'MMMM'),
];

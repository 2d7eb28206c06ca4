import { truncate } from '../../../reports/index.ts';
import { isNumberType, READINGS } from './readings.ts';

export interface Place {
  readonly line: number;
  readonly text: string;
}

/** Ways of writing a value that are not read as one, since that would take a guess or drop a part. */
const LOOKALIKES: readonly (readonly [form: RegExp, cause: string])[] = [
  [
    /^[-+(]?(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}\s)\s?-?\d[\d.,\s]*\)?$|^[-+]?\d[\d.,\s]*(?:\p{Sc}|%|°?\p{L}{1,3}(?:\/\p{L}+)?)$/u,
    'is a number with a unit',
  ],
  [/^\d\d?([-/])(?:\d\d?|[a-z]{3})\1\d\d(?:\s|$)|^\d\d\.\d\d\.\d\d(?:\s|$)/i, 'is a date without its century'],
];

const NAME_OF_A_DATE =
  /(?:^|[^a-z])(?:date|day|time|timestamp|datetime|created|updated|modified|due|born|at|on)$|^date/;
/** Spreadsheets count days from 1900. These are the years from 1954 to 2064. */
const SERIAL_DAYS = { low: 20_000, high: 60_000 };

const PHONE_NUMBER = /^\+\d(?: ?\d){7,14}$/;
const NAME_OF_A_VERSION = /(?:^|[^a-z])(?:ver|release)$|version$/i;

/** What a value is, if as a number it would lose a part: the + of a phone number, or the 0 of version 1.10. */
export function codeIn(column: string, text: string): string | undefined {
  if (text.startsWith('+')) return PHONE_NUMBER.test(text) ? 'a phone number' : undefined;
  return text.endsWith('0') && /^\d+\.\d+0$/.test(text) && NAME_OF_A_VERSION.test(column) ? 'a version' : undefined;
}

/** A value such as 1.10 in a column that also has 1.1. Amounts are written in one way, and versions are not. */
function twinIn(sample: readonly Place[]): Place | undefined {
  const texts = new Set(sample.map(({ text }) => text));
  return sample.find(({ text }) => /^\d+\.[1-9]\d*0$/.test(text) && texts.has(text.slice(0, -1)));
}

/** Why a column may not have the type that its author meant. `misfit` is the value that made it a keyword. */
export function doubtAbout(name: string, type: string, sample: readonly Place[], misfit?: Place): Place | undefined {
  const about = ({ line, text }: Place, cause: string): Place => ({
    line,
    text: `${JSON.stringify(truncate(text, 50))} ${cause}, so column ${name} is a ${type}`,
  });
  const twin = type === 'double' ? twinIn(sample) : undefined;
  if (twin) {
    const text = `${twin.text} and ${twin.text.slice(0, -1)} are equal, as column ${name} is a double; if they are versions, map it as a keyword in a .mapping.json file`;
    return { line: twin.line, text };
  }
  if (!misfit) {
    const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
    const isSerial = ({ text }: Place): boolean => Number(text) >= SERIAL_DAYS.low && Number(text) <= SERIAL_DAYS.high;
    return isNumberType(type) && NAME_OF_A_DATE.test(words) && sample.every(isSerial)
      ? about(sample[0], "may be a spreadsheet's number for a date, but is not written as a date")
      : undefined;
  }
  const isUsual = (holds: (text: string) => boolean): boolean =>
    sample.filter(({ text }) => holds(text)).length * 2 > sample.length;
  // Of the readings that fit most values, the one that fits the most is the one that was meant.
  const [usual] = READINGS.filter(({ read }) => isUsual((text) => read(text) !== undefined))
    .map(({ type, read }) => ({ type, strays: sample.filter(({ text }) => read(text) === undefined) }))
    .sort((a, b) => a.strays.length - b.strays.length);
  if (usual) {
    return about(
      usual.strays.at(0) ?? misfit,
      `is no ${isNumberType(usual.type) ? 'number' : usual.type} like the others`,
    );
  }
  const [form, cause] = LOOKALIKES.find(([form]) => isUsual((text) => form.test(text))) ?? [];
  const example = sample.find(({ text }) => form?.test(text));
  return example && cause ? about(example, cause) : undefined;
}

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|合计|合計):?$/i;

/** A last row of sums would count everything twice. */
export function isRowOfTotals(cells: readonly string[]): boolean {
  return TOTAL.test(cells.find((cell) => cell !== '') ?? '');
}

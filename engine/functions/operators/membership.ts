import { BlockBuilder, type Block } from '../../columns/index.ts';
import {
  DATES,
  LISTABLES,
  RANGES,
  REPRESENTABLES,
  widestNumber,
  type DataType,
  type Types,
} from '../../types/index.ts';
import type { BlockInput, CallSite, Parameter, ScalarFunction } from '../definition.ts';
import { checkParameters, MULTIVALUE_FAILURE } from '../type-check.ts';
import { kindOf, listTypes } from './comparison.ts';
import { aligners, typesOf } from './operands.ts';

const SUBJECT: Parameter = { name: 'field', types: [...LISTABLES, ...RANGES], expects: listTypes(REPRESENTABLES) };
const PARAMETERS = [SUBJECT, { ...SUBJECT, name: 'inlist', variadic: true }];

function ordinal(position: number): string {
  const isTeen = position % 100 >= 11 && position % 100 <= 13;
  return `${position}${(!isTeen && ['st', 'nd', 'rd'][(position % 10) - 1]) || 'th'}`;
}

function goesWith(subject: DataType, item: DataType): boolean {
  if (subject === 'unsigned_long' || item === 'unsigned_long') return subject === item;
  return subject === 'null' || item === 'null' || kindOf(subject) === kindOf(item);
}

/** The dates of a list may have another resolution than its subject, but all the same one. */
function checkItems(call: CallSite): string | undefined {
  const [subject, ...items] = call.args;
  const resolution = DATES.includes(subject.type) && items.find(({ type }) => DATES.includes(type))?.type;
  const index = items.findIndex(
    ({ type }) => !goesWith(subject.type, type) || (resolution && type !== 'null' && type !== resolution),
  );
  if (index < 0) return undefined;
  const { name, type } = items[index];
  return `${ordinal(index + 1)} argument of [${call.source.text}] must be [${subject.type}], found value [${name}] type [${type}]`;
}

/**
 * A null in the list turns false into null. A multivalue there is passed over with a warning, but counts as a null if
 * its numbers had to be widened, or if the list holds nothing else.
 */
function membership(input: BlockInput, types: Types): Block {
  const aligned = aligners(types);
  const widest = widestNumber(types);
  const isWidened = types.map((type) => widest !== undefined && type !== widest);
  const blocks = aligned.map((_, index) => input.evaluate(index));
  const warn = (): void => input.warn(MULTIVALUE_FAILURE.javaClass, MULTIVALUE_FAILURE.message);
  const [subjects] = blocks;

  const isMember = (row: number): boolean | null => {
    if (subjects.count(row) > 1 || blocks.some((block, i) => isWidened[i] && block.count(row) > 1)) warn();
    if (subjects.count(row) !== 1) return null;
    const subject = aligned[0](subjects.at(subjects.firstSlot(row)));
    let found = false;
    let hasNull = false;
    let hasValue = false;
    for (let i = 1; i < blocks.length; i++) {
      const count = blocks[i].count(row);
      if (count > 1) warn();
      hasNull ||= count === 0 || (count > 1 && isWidened[i]);
      hasValue ||= count === 1;
      found ||= count === 1 && subject === aligned[i](blocks[i].at(blocks[i].firstSlot(row)));
    }
    return found || (hasNull || !hasValue ? null : false);
  };

  const builder = new BlockBuilder('boolean', input.length);
  for (let row = 0; row < input.length; row++) builder.add(isMember(row));
  return builder.build();
}

export const inOperator: ScalarFunction = {
  kind: 'operator',
  name: 'in',
  description: 'Whether a value equals any in a list.',
  parameters: PARAMETERS,
  seesNulls: true,
  check: (call) => checkItems(call) ?? checkParameters(call, PARAMETERS),
  returns: 'boolean',
  bind(call) {
    const isNull = call.args.map((argument) => argument.constant() === null);
    if (!isNull[0] && isNull.includes(false, 1))
      return { shape: 'block', run: (input) => membership(input, typesOf(call)) };
    // The result is settled, and a multivalue goes unnoticed. A constant that failed still warns.
    const nulls = [...isNull.keys()].filter((index) => isNull[index]);
    return { shape: 'block', run: (input) => nulls.map((index) => input.evaluate(index))[0] };
  },
};

import {
  DATES,
  EQUATABLES,
  NUMBERS,
  REPRESENTABLES,
  SORTABLES,
  typeModule,
  withoutText,
  type DataType,
  type Scalar,
  type Types,
} from '../../types/index.ts';
import type { CallSite, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';
import { aligners, loneUnsignedLong, operands, typesOf } from './operands.ts';

type Test = (left: Scalar, right: Scalar) => boolean;

const ORDERED: Types = SORTABLES.filter((type) => type !== 'boolean');

export function listTypes(types: Types): string {
  const names = types.toSorted();
  return `${names.slice(0, -1).join(', ')} or ${names[names.length - 1]}`;
}

/** Types of one kind can be compared with each other. */
export function kindOf(type: DataType): string {
  if (NUMBERS.includes(type)) return 'numeric';
  return DATES.includes(type) ? 'datetime' : withoutText(type);
}

/** The type null is a kind of its own: `x == null` is refused. */
function checkKinds(call: CallSite): string | undefined {
  const [left, right] = typesOf(call);
  if (kindOf(left) === kindOf(right)) return undefined;
  const kind = NUMBERS.includes(left) ? 'numeric' : left;
  return `first argument of [${call.source.text}] is [${kind}] so second argument must also be [${kind}] but was [${right}]`;
}

/** Numbers and dates order as in JavaScript, where 0 equals -0 and NaN has no place. The rest order as in SORT. */
function byOrderOf(type: DataType, test: Test): Test {
  if (NUMBERS.includes(type) || DATES.includes(type)) return test;
  const module = typeModule(type);
  return (left, right) => test(module.compare(left, right), 0);
}

function checkPair(call: CallSite): string | undefined {
  return loneUnsignedLong(call) ?? checkKinds(call);
}

function comparison(name: string, relation: string, types: Types, test: Test): ScalarFunction {
  const parameters = operands(types, listTypes(types.filter((type) => REPRESENTABLES.includes(type))));
  return {
    kind: 'operator',
    name,
    description: `Whether one value is ${relation} another.`,
    parameters,
    check: (call) =>
      checkParameters(call, parameters) ?? (typesOf(call).includes('null') ? undefined : checkPair(call)),
    lateCheck: checkPair,
    returns: 'boolean',
    bind(call) {
      const [leftType, rightType] = typesOf(call);
      const holds = types === ORDERED ? byOrderOf(leftType, test) : test;
      const isNumeric = NUMBERS.includes(leftType) || (leftType === 'datetime' && rightType === 'datetime');
      const onNumbers = isNumeric ? test : undefined;
      if (leftType === rightType) return { shape: 'row', run: holds, onNumbers };
      const [alignLeft, alignRight] = aligners([leftType, rightType]);
      return {
        shape: 'row',
        onNumbers,
        run: (left: Scalar, right: Scalar) => holds(alignLeft(left), alignRight(right)),
      };
    },
  };
}

export const comparisonOperators: readonly ScalarFunction[] = [
  comparison('==', 'equal to', EQUATABLES, (a, b) => a === b),
  comparison('!=', 'different from', EQUATABLES, (a, b) => a !== b),
  comparison('<', 'less than', ORDERED, (a, b) => a < b),
  comparison('<=', 'less than or equal to', ORDERED, (a, b) => a <= b),
  comparison('>', 'greater than', ORDERED, (a, b) => a > b),
  comparison('>=', 'greater than or equal to', ORDERED, (a, b) => a >= b),
];

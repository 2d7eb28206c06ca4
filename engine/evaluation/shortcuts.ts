// Quicker ways to run a kernel over large blocks without multivalues. Each gives what `applyKernel` gives.
import { allocateVector, Block, booleanBlock, extraBytes, type Vector } from '../columns/index.ts';
import { ValueFailure } from '../common/index.ts';
import { isList, typeModule, type Scalar, type Value } from '../types/index.ts';
import { attempt, isTimeToLook, modeAt, type Application } from './apply-kernel.ts';
import { applyToNumbers, eitherNull } from './number-loop.ts';

type Shortcut = (inputs: readonly Block[], length: number) => Block | undefined;

const FEWEST_ROWS = 64;
/** A larger dictionary has too few repeats to be worth remembering. */
const LARGEST_MEMO = 1 << 18;

/** The shortcut gives nothing for inputs that it does not suit, and has then raised no warning. */
export function shortcutsFor(application: Application): Shortcut {
  let memo: Memo | undefined;
  let givesLists = false;
  return (inputs, length) => {
    if (length < FEWEST_ROWS || givesLists) return undefined;
    if (inputs.some((block, i) => block.offsets || modeAt(application, i) !== 'single')) return undefined;
    const varying = inputs.filter((block) => !block.isConstant);
    const failures: ValueFailure[] = [];
    let result: Block | undefined;
    if (varying.length === 1 && varying[0].ordinals && varying[0].values.length <= LARGEST_MEMO) {
      if (!memo?.fits(inputs)) memo = new Memo(application, inputs, inputs.indexOf(varying[0]));
      result = memo.apply(varying[0], failures);
    } else if (inputs.length === 1 || inputs.length === 2) {
      const { kernel, type } = application;
      if (kernel.shape === 'row' && kernel.onNumbers) result = applyToNumbers(kernel.onNumbers, type, inputs, failures);
      if (!result) {
        failures.length = 0;
        result = applyInOneLoop(application, inputs, failures);
      }
    } else return undefined;
    givesLists = result === undefined;
    if (result) failures.forEach((failure) => application.onFailure(failure));
    return result;
  };
}

const [UNKNOWN, VALUE, NO_VALUE] = [0, 1, 2];

/** The results for the entries of one dictionary, each computed when a row first needs it. */
class Memo {
  private readonly states: Uint8Array;
  private readonly results: Vector;
  /** Boolean results once more, as 0 and 1. */
  private readonly truths: Uint8Array | undefined;
  private readonly failures = new Map<number, ValueFailure>();
  private readonly args: Value[];
  private computed = 0;

  constructor(
    private readonly application: Application,
    private readonly inputs: readonly Block[],
    private readonly varying: number,
  ) {
    const { length } = inputs[varying].values;
    this.states = new Uint8Array(length);
    this.results = allocateVector(typeModule(application.type).storage, length);
    this.truths = application.type === 'boolean' ? new Uint8Array(length) : undefined;
    this.args = inputs.map((block) => block.values[0]);
  }

  fits(inputs: readonly Block[]): boolean {
    return inputs.every((block, i) =>
      i === this.varying
        ? block.values === this.inputs[i].values && !block.isConstant
        : block.isConstant && Object.is(block.values[0], this.args[i]),
    );
  }

  apply(input: Block, failures: ValueFailure[]): Block | undefined {
    const { states } = this;
    const { length, nulls: given } = input;
    const ordinals = input.ordinals as Int32Array;
    let nulls = given?.slice();
    for (let row = 0; row < length; row++) {
      const ordinal = ordinals[row];
      if (states[ordinal] === VALUE || (given !== undefined && given[row] === 1)) continue;
      if (states[ordinal] === UNKNOWN && !this.compute(ordinal, input.values[ordinal])) return undefined;
      if (states[ordinal] === VALUE) continue;
      (nulls ??= new Uint8Array(length))[row] = 1;
      const failure = this.failures.get(ordinal);
      if (failure) failures.push(failure);
    }
    if (this.truths) {
      const truths = new Int32Array(length);
      for (let row = 0; row < length; row++) truths[row] = this.truths[ordinals[row]];
      return booleanBlock(truths, nulls);
    }
    return new Block(typeModule(this.application.type).storage, length, this.results, { nulls, ordinals });
  }

  /** False if the result is a list. */
  private compute(ordinal: number, value: Scalar): boolean {
    this.args[this.varying] = value;
    const result = attempt(this.application, this.args, (failure) => this.failures.set(ordinal, failure));
    if (isList(result)) return false;
    if (isTimeToLook(this.computed++)) this.application.budget.checkTime();
    this.states[ordinal] = result === null ? NO_VALUE : VALUE;
    if (result === null) return true;
    this.results[ordinal] = result;
    if (this.truths) this.truths[ordinal] = Number(result);
    this.application.budget.hold(extraBytes(result));
    return true;
  }
}

function applyInOneLoop(
  application: Application,
  inputs: readonly Block[],
  failures: ValueFailure[],
): Block | undefined {
  const [left, right] = inputs as [Block, Block?];
  const { length } = left;
  const run = application.kernel.run as (left: Scalar, right?: Scalar) => Value;
  const { storage } = typeModule(application.type);
  const isBoolean = application.type === 'boolean';
  const values = allocateVector(isBoolean ? 'int32' : storage, length);
  const constant = right?.isConstant ? right.values[0] : undefined;
  let nulls = eitherNull(left, right)?.slice();
  let bytes = 0;
  for (let row = 0; row < length; row++) {
    if (nulls !== undefined && nulls[row] === 1) continue;
    if (isTimeToLook(row)) application.budget.checkTime();
    let result: Value = null;
    try {
      result = right === undefined ? run(left.at(row)) : run(left.at(row), constant ?? right.at(row));
    } catch (failure) {
      if (!(failure instanceof ValueFailure)) throw failure;
      failures.push(failure);
    }
    if (result === null) (nulls ??= new Uint8Array(length))[row] = 1;
    else if (isList(result)) return undefined;
    else if (isBoolean) values[row] = result === true ? 1 : 0;
    else {
      values[row] = result;
      if (typeof result === 'string') application.budget.checkRoom((bytes += result.length));
    }
  }
  return isBoolean ? booleanBlock(values as Int32Array, nulls) : new Block(storage, length, values, { nulls });
}

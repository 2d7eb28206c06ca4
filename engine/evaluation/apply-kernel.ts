// The rules that hold for every function: null in, null out; multivalue in or exception, null and a warning out.
import { BlockBuilder, extraBytes, type Block } from '../columns/index.ts';
import { ValueFailure, type Budget } from '../common/index.ts';
import { MULTIVALUE_FAILURE, type ArgumentMode, type Kernel } from '../functions/index.ts';
import { toList, type DataType, type Scalar, type Value } from '../types/index.ts';

export type OnFailure = (failure: ValueFailure) => void;

/** A kernel that works on values, at one place in one query. */
export interface Application {
  readonly kernel: Exclude<Kernel, { shape: 'block' }>;
  readonly type: DataType;
  readonly onFailure: OnFailure;
  readonly budget: Budget;
}

/** A look at the clock costs as much as several rows. It comes often at first, in case each row is slow. */
export function isTimeToLook(row: number): boolean {
  return (row & (row < 256 ? row - 1 : 255)) === 0 && row > 0;
}

export function modeAt({ kernel }: Application, index: number): ArgumentMode {
  return (kernel.shape === 'row' ? kernel.modes?.[Math.min(index, kernel.modes.length - 1)] : undefined) ?? 'single';
}

export function attempt({ kernel }: Application, args: readonly Value[], onFailure: OnFailure): Value {
  try {
    return (kernel.run as (...args: readonly Value[]) => Value)(...args);
  } catch (failure) {
    if (!(failure instanceof ValueFailure)) throw failure;
    onFailure(failure);
    return null;
  }
}

export function applyKernel(application: Application, inputs: readonly Block[], length: number): Block {
  const { kernel, type, budget } = application;
  const resultAt = kernel.shape === 'row' ? forEachRow(application, inputs) : forEachValue(application, inputs[0]);
  const builder = new BlockBuilder(type, length);
  for (let row = 0; row < length; row++) {
    builder.add(resultAt(row));
    budget.checkRoom(builder.bytes);
    if (isTimeToLook(row)) budget.checkTime();
  }
  return builder.build();
}

function forEachRow(application: Application, inputs: readonly Block[]): (row: number) => Value {
  const { onFailure } = application;
  const modes = inputs.map((_, index) => modeAt(application, index));
  const args = new Array<Value>(inputs.length);
  return (row) => {
    // Arguments are looked at from left to right, so a null hides a multivalue to its right.
    for (let i = 0; i < inputs.length; i++) {
      const block = inputs[i];
      const count = block.count(row);
      const mode = modes[i];
      if (count === 0 && (mode === 'single' || mode === 'list')) return null;
      if (mode === 'list' || mode === 'nullable list') args[i] = block.list(row);
      else if (count <= 1) args[i] = count === 0 ? null : block.at(block.firstSlot(row));
      else {
        onFailure(MULTIVALUE_FAILURE);
        return null;
      }
    }
    return attempt(application, args, onFailure);
  };
}

function forEachValue(application: Application, input: Block): (row: number) => Value {
  const convert = (value: Value): Value => attempt(application, [value], application.onFailure);
  return (row) => {
    if (input.count(row) === 1) return convert(input.get(row));
    const results: Scalar[] = [];
    let characters = 0;
    for (const value of input.list(row)) {
      for (const result of toList(convert(value))) {
        application.budget.checkValue((characters += extraBytes(result)), results.push(result));
      }
    }
    return results;
  };
}

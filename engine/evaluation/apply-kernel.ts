// The rules that hold for every function: null in, null out; multivalue in or exception, null and a warning out.
import { BlockBuilder, type Block } from '../columns/index.ts';
import { ValueFailure } from '../common/index.ts';
import { MULTIVALUE_FAILURE, type ArgumentMode, type Kernel } from '../functions/index.ts';
import { toList, type DataType, type Scalar, type Value } from '../types/index.ts';

type KernelOf<Shape> = Extract<Kernel, { shape: Shape }>;
export type OnFailure = (failure: ValueFailure) => void;

function modeAt(kernel: KernelOf<'row'>, index: number): ArgumentMode {
  return kernel.modes?.[Math.min(index, kernel.modes.length - 1)] ?? 'single';
}

function attempt(run: (...args: never[]) => Value, args: readonly Value[], onFailure: OnFailure): Value {
  try {
    return run(...(args as never[]));
  } catch (failure) {
    if (!(failure instanceof ValueFailure)) throw failure;
    onFailure(failure);
    return null;
  }
}

export function applyToRows(
  kernel: KernelOf<'row'>,
  inputs: readonly Block[],
  length: number,
  type: DataType,
  onFailure: OnFailure,
): Block {
  const modes = inputs.map((_, index) => modeAt(kernel, index));
  const args = new Array<Value>(inputs.length);

  // Arguments are looked at from left to right, so a null hides a multivalue to its right.
  const readArguments = (row: number): boolean => {
    for (let i = 0; i < inputs.length; i++) {
      const block = inputs[i];
      const count = block.count(row);
      const mode = modes[i];
      if (count === 0 && (mode === 'single' || mode === 'list')) return false;
      if (mode === 'list' || mode === 'nullable list') args[i] = block.list(row);
      else if (count <= 1) args[i] = count === 0 ? null : block.at(block.firstSlot(row));
      else {
        onFailure(MULTIVALUE_FAILURE);
        return false;
      }
    }
    return true;
  };

  const builder = new BlockBuilder(type, length);
  for (let row = 0; row < length; row++) builder.add(readArguments(row) ? attempt(kernel.run, args, onFailure) : null);
  return builder.build();
}

export function applyToEachValue(kernel: KernelOf<'each'>, input: Block, type: DataType, onFailure: OnFailure): Block {
  const convert = (value: Scalar): Value => attempt(kernel.run, [value], onFailure);
  const builder = new BlockBuilder(type, input.length);
  for (let row = 0; row < input.length; row++) {
    if (input.count(row) === 1) builder.add(convert(input.at(input.firstSlot(row))));
    else builder.add(input.list(row).flatMap((value) => toList(convert(value))));
  }
  return builder.build();
}

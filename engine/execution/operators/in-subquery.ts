import { blockOf, type Block } from '../../columns/index.ts';
import { unsupported } from '../../common/index.ts';
import { compile, warnAt } from '../../evaluation/index.ts';
import { MULTIVALUE_FAILURE } from '../../functions/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import { SIGNED_NUMBERS, typeModule, type DataType, type Scalar } from '../../types/index.ts';
import { gather, pageByPage, type Operator, type Pages, type Run } from '../run.ts';

/** Equal for equal values, also of two types of numbers. */
function keyFor(type: DataType, other: DataType): (value: Scalar) => unknown {
  if (type !== other && SIGNED_NUMBERS.includes(type))
    return [type, other].includes('double') ? Number : (value) => BigInt(value as number | bigint);
  const module = typeModule(type);
  return (value) => module.key?.(value) ?? value;
}

/** As with a written list, a value that is not found gives null if the list has one. No value is in an empty list. */
export function inSubquery({ subject, list, column, source }: NodeOf<'in subquery'>, run: Run, rows: Pages): Operator {
  const evaluate = compile(subject, run.context);
  const [ofSubject, ofList] = [keyFor(subject.type, list.type), keyFor(list.type, subject.type)];
  const warn = warnAt(source, run.context);
  return function* (input) {
    const values = new Set<unknown>();
    let hasNull = false;
    for (const block of (yield* gather(rows, run)).map((page) => page.block(list.id))) {
      for (let row = 0; row < block.length; row++) {
        if (block.count(row) > 1) throw unsupported('IN with a subquery that gives a multivalue');
        if (block.count(row) === 0) hasNull = true;
        else values.add(ofList(block.at(block.firstSlot(row))));
      }
    }
    const isIn = (block: Block, row: number): boolean | null => {
      if (values.size === 0 && !hasNull) return false;
      if (block.count(row) > 1) warn(MULTIVALUE_FAILURE.javaClass, MULTIVALUE_FAILURE.message);
      if (block.count(row) !== 1) return null;
      return values.has(ofSubject(block.at(block.firstSlot(row)))) || (hasNull ? null : false);
    };
    yield* pageByPage((page) => {
      const block = evaluate(page);
      return page.with([
        [
          column.id,
          blockOf(
            'boolean',
            Array.from({ length: page.length }, (_, row) => isIn(block, row)),
          ),
        ],
      ]);
    })(input);
  };
}

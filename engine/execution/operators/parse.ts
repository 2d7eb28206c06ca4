import { BlockBuilder } from '../../columns/index.ts';
import { JavaException, ValueFailure } from '../../common/index.ts';
import { compile, warnAt } from '../../evaluation/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import type { ast } from '../../syntax/index.ts';
import { typeModule, type Scalar, type Value } from '../../types/index.ts';
import { pageByPage, type Operator, type Run } from '../run.ts';

const MULTIVALUE = new ValueFailure(JavaException.illegalArgument, "This command doesn't support multi-value input");

/** URI_PARTS, REGISTERED_DOMAIN, USER_AGENT and IP_LOCATION. */
export function parse(
  { input, columns, source }: NodeOf<'extract'>,
  { parser }: ast.Parse,
  { context }: Run,
): Operator {
  const [evaluate, read, warn] = [compile(input, context), parser.open(), warnAt(source, context)];
  const fieldsOf = (values: readonly Scalar[]): Readonly<Record<string, Value | undefined>> => {
    try {
      if (values.length > 1 && !parser.takesFirst) throw MULTIVALUE;
      return values.length > 0 ? read(typeModule(input.type).print(values[0])) : {};
    } catch (failure) {
      if (!(failure instanceof ValueFailure)) throw failure;
      warn(failure.javaClass, failure.message);
      return {};
    }
  };
  return pageByPage((page) => {
    const texts = evaluate(page);
    const builders = columns.map(({ type }) => new BlockBuilder(type, page.length));
    for (let row = 0; row < page.length; row++) {
      const fields = fieldsOf(texts.list(row));
      parser.fields.forEach(({ name }, at) => builders[at].add(fields[name] ?? null));
      context.budget.checkTime();
    }
    return page.with(columns.map(({ id }, at) => [id, builders[at].build()]));
  });
}

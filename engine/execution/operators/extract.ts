import type { NodeOf } from '../../plan/index.ts';
import { BlockBuilder, type Block, type ColumnId, type Page } from '../../columns/index.ts';
import { compile, forgiving } from '../../evaluation/index.ts';
import { dissectExtractor, grokExtractor, matchPage } from '../../patterns/index.ts';
import type { ast } from '../../syntax/index.ts';
import { toList } from '../../types/index.ts';
import { pageByPage, type Operator, type Run } from '../run.ts';

/** DISSECT and GROK. Each value of a multivalue is read, and adds what it captures. */
export function extract(
  { input, columns }: NodeOf<'extract'>,
  command: ast.Dissect | ast.Grok,
  { context }: Run,
  needed: ReadonlySet<ColumnId>,
): Operator {
  const read =
    command.kind === 'grok'
      ? forgiving(context, grokExtractor(command.patterns), undefined)
      : dissectExtractor(command.pattern, command.appendSeparator, context.budget);
  const evaluate = compile(input, context);
  const wanted = [...columns.keys()].filter((capture) => needed.has(columns[capture].id));
  const extractFrom = (page: Page, texts: Block): Page => {
    const builders = wanted.map((capture) => new BlockBuilder(columns[capture].type, page.length));
    for (let row = 0; row < page.length; row++) {
      if (texts.count(row) === 1) {
        const found = read(texts.at(texts.firstSlot(row)) as string);
        for (let i = 0; i < wanted.length; i++) builders[i].add(found ? found[wanted[i]] : null);
      } else {
        const found = texts.list(row).map((text) => read(text as string));
        wanted.forEach((capture, i) => builders[i].add(found.flatMap((values) => toList(values?.[capture] ?? null))));
      }
      let bytes = 0;
      for (const builder of builders) bytes += builder.bytes;
      context.budget.checkRoom(bytes);
      if (row % 256 === 1) context.budget.checkTime();
    }
    return page.with(wanted.map((capture, i) => [columns[capture].id, builders[i].build()]));
  };
  return pageByPage((page) => {
    const texts = evaluate(page);
    const work = (): Page => extractFrom(page, texts);
    return command.kind === 'grok' ? matchPage(context.budget, page.length, work) : work();
  });
}

import { NO_SOURCE } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { pipelineOf } from '../../plan/index.ts';
import type { ast } from '../../syntax/index.ts';
import { upperName, type Analysis } from '../analysis.ts';
import { limitResult } from './rows.ts';
import { constant, unite } from './union.ts';

/** As in Elasticsearch, each branch has its own run of the commands before the FORK. */
export function analyzeFork(analysis: Analysis, { source, branches: written }: ast.Fork): void {
  const { done, node } = analysis.scope;
  if ([...done, ...written.flat()].some(({ kind }) => kind === 'fork')) {
    return analysis.fail(source, 'Only a single FORK command is supported, but found multiple');
  }
  if (node && pipelineOf(node)[0].kind === 'union') analysis.refuse(source, 'FORK after subquery is not supported');
  const branches = written.flatMap(
    (commands, at) =>
      analysis.branch(() => {
        analysis.follow(analysis, commands);
        const label = constant(analysis, '_fork', 'keyword', `fork${at + 1}`);
        analysis.add([label.column]);
        analysis.push({ kind: 'eval', source: NO_SOURCE, assignments: [label] });
        if (dialectHas(analysis.context.dialect, 'fork_limits_branches')) limitResult(analysis);
      }) ?? [],
  );
  unite(analysis, source, branches, (name, [first, ...others]) => {
    const other = others.find(({ type }) => type !== first.type);
    const types = `[${upperName((other ?? first).type)}] and [${upperName(first.type)}]`;
    if (other) analysis.refuse(source, `Column [${name}] has conflicting data types in FORK branches: ${types}`);
    return analysis.newColumn(name, first, { unusable: first.unusable });
  });
}

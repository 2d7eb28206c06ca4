// A FROM that names subqueries or views.
import { unsupported, verificationError } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { pipelineOf, type Column, type Plan } from '../../plan/index.ts';
import { parseQuery, type ast } from '../../syntax/index.ts';
import type { Analysis } from '../analysis.ts';
import { checkCalls } from '../check-calls.ts';
import { widenDates } from '../union-types.ts';
import { analyzeIndices, metadataType } from './source.ts';
import { constant, unite } from './union.ts';

const MAX_BRANCHES = 8;
const MAX_VIEW_DEPTH = 10;

interface Part {
  readonly query: ast.Query;
  readonly view?: string;
}

function viewsIn(analysis: Analysis, { indices, source }: ast.From): Part[] {
  const { dialect, now } = analysis.context;
  if (!dialectHas(dialect, 'views')) return [];
  const { views: outer } = analysis.scope;
  return analysis.schema.catalog.resolveViews(indices, now).map(({ name, query: text }) => {
    const chain = [...outer, name].join(' -> ');
    if (outer.includes(name))
      throw verificationError([{ source, message: `circular view reference '${name}': ${chain}` }]);
    if (outer.length >= MAX_VIEW_DEPTH) {
      const message = `The maximum allowed view depth of ${MAX_VIEW_DEPTH} has been exceeded: ${chain}`;
      throw verificationError([{ source, message }]);
    }
    const query = parseQuery(text, { dialect, view: name });
    if (query.settings) throw unsupported(`SET in the view [${name}]`);
    checkCalls(query.commands, dialect);
    return { query, view: name };
  });
}

function conflicting(analysis: Analysis, name: string, columns: readonly Column[]): Column {
  const types = [...new Set(columns.flatMap((it) => (it.unusable && it.branches) ?? it).map(({ type }) => type))];
  const message = `Column [${name}] has conflicting data types in subqueries: [${types.join(', ')}]`;
  return analysis.newColumn(name, 'unsupported', {
    unusable: { message, originalTypes: types.toSorted() },
    branches: types.includes('unsupported') ? undefined : types.map((type) => analysis.newColumn(name, type)),
  });
}

/** A union with nothing after it is flattened into the one that it stands in, if it is a view's. */
function branchCount({ root }: Plan, isView: boolean): number | undefined {
  const nodes = pipelineOf(root);
  if (nodes[0].kind !== 'union') return 1;
  return isView && nodes.length === 1 ? root.inputs.length : undefined;
}

export function analyzeFrom(analysis: Analysis, command: ast.From): void {
  const { scope } = analysis;
  const { source } = command;
  const views = viewsIn(analysis, command);
  const parts: Part[] = [...(command.subqueries ?? []).map((query) => ({ query })), ...views];
  if (parts.length === 0) return analyzeIndices(analysis, command);

  const indices = command.indices.filter((pattern) => !views.some(({ view }) => view === pattern));
  const named = analysis.schema.catalog.resolve(indices, analysis.context.now);
  const hasIndices = named.indices.length + named.missing.length > 0 || (views.length === 0 && indices.length > 0);
  const main = hasIndices ? analysis.branch(() => analyzeIndices(analysis, { ...command, indices })) : undefined;
  const inherited = [...scope.unmapped, ...analysis.unmappedAt(source)];
  const plans = parts.flatMap(({ query, view }) => {
    const build = (): void => {
      analysis.scope.unmapped = inherited;
      if (view !== undefined) analysis.scope.views = [...scope.views, view];
      analysis.follow(analysis, query.commands);
      scope.mayHave ??= analysis.scope.mayHave;
      // A lone subquery is as good as its commands.
      if (!hasIndices && parts.length === 1) scope.done = analysis.scope.done;
    };
    return analysis.branch(build, query) ?? [];
  });
  if (analysis.isStopped) return;

  if (main || plans.length > 1) {
    const counts = plans.map((plan, at) => branchCount(plan, parts[at].view !== undefined));
    if (counts.includes(undefined))
      analysis.refuse(source, 'Nested subqueries, and FORK inside a subquery, are not supported');
    else if (counts.reduce((sum: number, count) => sum + Number(count), main ? 1 : 0) > MAX_BRANCHES)
      analysis.refuse(source, `FORK supports up to ${MAX_BRANCHES} branches`);
    unite(analysis, source, main ? [main, ...plans] : plans, (name, columns) => conflicting(analysis, name, columns));
    widenDates(analysis, source);
    scope.mayHave ??= main && analysis.schema.trusts;
  } else {
    [scope.node, scope.columns] = [plans[0].root, plans[0].output];
  }
  // What the outer FROM asks for is null where no branch has it.
  const absent = [...command.metadata.map(({ name }) => name), ...inherited].filter((name) => !analysis.column(name));
  const assignments = absent.map((name) =>
    constant(analysis, name, inherited.includes(name) ? 'null' : metadataType(name), null),
  );
  analysis.add(assignments.map(({ column }) => column));
  if (assignments.length > 0) analysis.push({ kind: 'eval', source, assignments });
}

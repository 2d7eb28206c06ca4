// KNN keeps the k nearest documents of each index, among those that the conditions around it let through.
import type { PlanNode } from '../plan/index.ts';
import { unsupported } from '../common/index.ts';
import { argumentsOf, descendants, isCallOf, type Expression } from '../evaluation/index.ts';
import type { FullTextCall, Matches } from '../search/index.ts';

interface Neighbourhood {
  readonly k: number;
  readonly prefilters: readonly Expression[];
}

const INDEX_OPERATORS = [
  'and',
  'or',
  'not',
  '==',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
  'in',
  'like',
  'rlike',
  'is null',
  'is not null',
];

/** Elasticsearch applies any other condition after it has chosen the nearest, or not, as its planner decides. */
function isAnsweredByIndex(condition: Expression): boolean {
  return descendants(condition).every((node) => {
    if (node.kind === 'column') return node.field !== undefined;
    if (node.kind === 'search') return node.name !== 'knn';
    return node.kind === 'literal' || (isCallOf(node, ...INDEX_OPERATORS) && columnsAmong(node.args) <= 1);
  });
}

function columnsAmong(args: readonly Expression[]): number {
  return args.filter(({ kind }) => kind === 'column').length;
}

/** What is joined to a call by AND, at any level. Undefined if the call is not in the expression. */
function conjunctsOf(call: FullTextCall, node: Expression): Expression[] | undefined {
  if (node.kind === 'search') return node.call === call ? [] : undefined;
  for (const argument of argumentsOf(node)) {
    const inner = conjunctsOf(call, argument);
    if (inner) return isCallOf(node, 'and') ? [...inner, ...node.args.filter((other) => other !== argument)] : inner;
  }
  return undefined;
}

/** Without the option `k`, it is that of the next LIMIT. */
export function neighbourhoodOf(call: FullTextCall, nodes: readonly PlanNode[]): Neighbourhood {
  const end = nodes.findIndex(({ kind }) => kind === 'limit' || kind === 'stats');
  const conditions = nodes.slice(0, end).flatMap((step) => (step.kind === 'where' ? [step.condition] : []));
  const [first, last] = [nodes[0], nodes[end]];
  const k = call.options.k === undefined ? last.kind === 'limit' && last.count : Number(call.options.k);
  if (k === false || !conditions.some((condition) => conjunctsOf(call, condition))) {
    throw unsupported('KNN that is not in a WHERE before a LIMIT');
  }
  const prefilters = conditions.flatMap((condition) => conjunctsOf(call, condition) ?? [condition]);
  if ((first.kind === 'from' && first.filter) || !prefilters.every(isAnsweredByIndex)) {
    throw unsupported("KNN together with a request's filter, another KNN or a computed condition");
  }
  return { k, prefilters };
}

/** Of documents that are equally near, the earlier ones are kept. */
export function keepNearest({ matched, scores }: Matches, k: number, isAllowed: (document: number) => boolean): void {
  const candidates = [...matched.keys()].filter((document) => matched[document] === 1 && isAllowed(document));
  const kept = new Set(candidates.sort((a, b) => scores[b] - scores[a]).slice(0, k));
  for (const document of matched.keys()) if (!kept.has(document)) matched[document] = scores[document] = 0;
}

// The walk and the rewrite. Both loop along a pipeline, which may be long, and recurse only into branches.
import type { PlanNode } from './plan.ts';

/** The node whose rows this one changes. A source and a union have none. */
export function upstreamOf(node: PlanNode): PlanNode | undefined {
  return node.kind === 'union' ? undefined : node.inputs[0];
}

/** The inputs that start pipelines of their own. */
export function branchesOf(node: PlanNode): readonly PlanNode[] {
  return node.kind === 'union' ? node.inputs : node.inputs.slice(1);
}

/** The nodes that rows pass on their way to this one, from a source or a union on. */
export function pipelineOf(last: PlanNode): PlanNode[] {
  const nodes: PlanNode[] = [];
  for (let node: PlanNode | undefined = last; node; node = upstreamOf(node)) nodes.push(node);
  return nodes.reverse();
}

/** All nodes of a tree, each after its inputs. */
export function walk(root: PlanNode, found: PlanNode[] = []): PlanNode[] {
  for (const node of pipelineOf(root)) {
    for (const branch of branchesOf(node)) walk(branch, found);
    found.push(node);
  }
  return found;
}

export function pipelinesOf(root: PlanNode): PlanNode[][] {
  return [...walk(root).flatMap(branchesOf), root].map(pipelineOf);
}

export function withInputs(node: PlanNode, inputs: readonly PlanNode[]): PlanNode {
  return inputs.every((input, at) => input === node.inputs[at]) ? node : { ...node, inputs };
}

export function withUpstream(node: PlanNode, upstream: PlanNode): PlanNode {
  return withInputs(node, node.inputs.with(0, upstream));
}

/** Replaces each node, after its inputs, by what `change` makes of it. To drop a node, give its input. */
export function rewrite(root: PlanNode, change: (node: PlanNode) => PlanNode): PlanNode {
  let result: PlanNode | undefined;
  for (const node of pipelineOf(root)) {
    const branches = branchesOf(node).map((branch) => rewrite(branch, change));
    result = change(withInputs(node, result ? [result, ...branches] : branches));
  }
  return result ?? root;
}

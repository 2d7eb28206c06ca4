import { descendants, type Expression } from '../evaluation/index.ts';
import { upperName, type Analysis } from './analysis.ts';
import { refuseFullText } from './full-text.ts';

export function isGroupingCall(expression: Expression): boolean {
  return expression.kind === 'call' && expression.definition.kind === 'grouping';
}

/** Refuses the functions that belong in STATS. */
export function refuseStatsFunctions(analysis: Analysis, expression: Expression): void {
  for (const node of descendants(expression)) {
    const { source } = node;
    if (node.kind === 'aggregate') {
      analysis.refuse(source, `aggregate function [${source.text}] not allowed outside STATS command`);
    } else if (isGroupingCall(node)) {
      analysis.refuse(source, `cannot use grouping function [${source.text}] outside of a STATS command`);
    }
  }
}

/** Refuses the functions that belong in STATS or WHERE. */
export function refuseSpecialFunctions(analysis: Analysis, expression: Expression): void {
  refuseStatsFunctions(analysis, expression);
  refuseFullText(analysis, expression);
}

export function requireCondition(analysis: Analysis, { type, source }: Expression): void {
  if (type !== 'boolean' && type !== 'null') {
    analysis.refuse(source, `Condition expression needs to be boolean, found [${upperName(type)}]`);
  }
}

import { unsupported, type Source } from '../common/index.ts';
import { describeArgument, fingerprint, type Expression } from '../evaluation/index.ts';
import {
  checkCall,
  findConversion,
  findFunction,
  type CallSite,
  type FunctionDefinition,
  type SupportedFunction,
} from '../functions/index.ts';
import type { ast } from '../syntax/index.ts';
import type { DataType } from '../types/index.ts';
import { reference, UNTYPED, type Analysis } from './analysis.ts';
import { checkWrittenCall, withAllArguments } from './check-calls.ts';
import { searchesValues } from './full-text.ts';
import { castStringLiterals } from './implicit-casts.ts';
import { resolveWithout, withImpliedBounds } from './implied-arguments.ts';
import { resolveInSubquery } from './in-subquery.ts';
import { recovering } from './recovery.ts';
import { unknownFunction } from './unknown-function.ts';
import { withUnbuiltAsConstants, typeOnTrust } from './untyped.ts';

/** Resolves names and types. If that fails it reports the innermost causes, and gives nothing or a stand-in. */
export function resolveExpression(analysis: Analysis, node: ast.Expression, suggest = true): Expression | undefined {
  const { findings } = analysis.options;
  if (!findings) return resolveNode(analysis, node, suggest);
  const { source } = node;
  const attempt = (): Expression | undefined => {
    checkWrittenCall(node, analysis.context.dialect);
    return resolveNode(analysis, node, suggest);
  };
  const resolved = recovering(analysis, source, attempt, () => undefined) ?? { kind: 'unresolved', source, ...UNTYPED };
  findings.resolved.set(node, resolved);
  return resolved;
}

function resolveNode(analysis: Analysis, node: ast.Expression, suggest: boolean): Expression | undefined {
  const { dialect } = analysis.context;
  switch (node.kind) {
    case 'literal':
      return node;
    case 'name': {
      const column = analysis.findUsable(node, suggest);
      return column && reference(column, node.source);
    }
    case 'in subquery': {
      const subject = resolveExpression(analysis, node.args[0], suggest);
      return subject && resolveInSubquery(analysis, node, subject);
    }
    case 'cast':
      return resolveCall(
        analysis,
        { ...node, name: `::${node.type}`, args: [node.value] },
        findConversion(node.type),
        suggest,
      );
    case 'operation':
      return resolveCall(analysis, { ...node, name: node.operator }, findFunction(node.operator, dialect), suggest);
    case 'call': {
      const definition = findFunction(node.name, dialect);
      if (definition?.name === 'without') return resolveWithout(analysis, node);
      return resolveCall(
        analysis,
        withAllArguments(withImpliedBounds(analysis, node), dialect),
        definition?.kind === 'operator' ? undefined : definition,
        suggest,
      );
    }
  }
}

interface WrittenCall {
  readonly name: string;
  readonly source: Source;
  readonly args: readonly ast.Expression[];
  readonly options?: ast.OptionMap;
}

function resolveCall(
  analysis: Analysis,
  call: WrittenCall,
  definition: FunctionDefinition | undefined,
  suggest: boolean,
): Expression | undefined {
  if (definition?.kind === 'unsupported') throw unsupported(`function [${definition.name.toUpperCase()}]`);
  const union = definition && resolveUnionCast(analysis, call, definition);
  if (union) return union;

  const resolve = (argument: ast.Expression): Expression | undefined => resolveExpression(analysis, argument, suggest);
  // A problem is reported where it is first met, and Elasticsearch reads the list of IN before its subject.
  const list = call.name === 'in' ? call.args.slice(1).map(resolve) : undefined;
  const args = list ? [resolve(call.args[0]), ...list] : call.args.map(resolve);
  if (!args.every((argument) => argument !== undefined)) return undefined;
  if (!definition) return analysis.fail(call.source, unknownFunction(call.name, analysis.context.dialect));
  const takesCasts = definition.kind !== 'aggregate' && definition.kind !== 'search';
  const cast = takesCasts ? castStringLiterals(analysis, definition, args) : args;
  if (!cast) return undefined;
  const typed = typeCall(analysis, call, definition, cast);
  return typeof typed === 'string'
    ? analysis.fail(call.source, typed, `${definition.name}(${cast.map(fingerprint).join()})`)
    : typed;
}

/** The typed call, or what is wrong with its arguments. */
function typeCall(
  analysis: Analysis,
  { source, options }: WrittenCall,
  definition: SupportedFunction,
  args: readonly Expression[],
): Expression | string {
  const { context } = analysis;
  const site: CallSite = {
    source,
    options,
    dialect: context.dialect,
    args: args.map((argument) => describeArgument(argument, context)),
  };
  const typed = args.some(({ isUntyped }) => isUntyped)
    ? typeOnTrust(definition, withUnbuiltAsConstants(analysis, site, args), (at) => args[at].isUntyped === true)
    : typeOf(analysis, definition, site);
  if (typeof typed === 'string') return typed;
  if (definition.kind === 'aggregate') return { kind: 'aggregate', definition, args, source, ...typed };
  if (definition.kind === 'search') {
    const search = { kind: 'search', name: definition.name, args, options, source, ...typed } as const;
    return { ...search, searchesValues: searchesValues(analysis, search) };
  }
  return { kind: 'call', definition, args, options, source, ...typed };
}

function typeOf(analysis: Analysis, definition: SupportedFunction, site: CallSite): { type: DataType } | string {
  const problem = checkCall(definition, site);
  if (problem !== undefined) {
    // Each release of 9.x takes vectors in more places, so a refusal would be a guess.
    if (site.args.some(({ type }) => type === 'dense_vector'))
      throw unsupported(`[${definition.name}] of a dense_vector`);
    return problem;
  }
  const lateProblem = definition.lateCheck?.(site);
  if (lateProblem !== undefined) analysis.refuse(site.source, lateProblem);
  return { type: typeof definition.returns === 'function' ? definition.returns(site) : definition.returns };
}

/** A conversion settles a field whose type differs between indices, if it takes each of those types. */
function resolveUnionCast(
  analysis: Analysis,
  call: WrittenCall,
  definition: SupportedFunction,
): Expression | undefined {
  const [subject] = call.args;
  if (!('convertsTo' in definition) || !definition.convertsTo || subject?.kind !== 'name') return undefined;
  const branches = analysis.column(subject.name)?.branches;
  if (!branches) return undefined;
  const further = call.args.slice(1).map((argument) => resolveExpression(analysis, argument));
  if (!further.every((argument) => argument !== undefined)) return undefined;
  const args = branches.map((branch) =>
    typeCall(analysis, call, definition, [reference(branch, subject.source), ...further]),
  );
  if (!args.every((argument) => typeof argument !== 'string')) return undefined;
  return { kind: 'union', args, type: definition.convertsTo, source: subject.source };
}

// Columns whose type the schema does not give. What is right for some type is taken to be right.
import type { Expression } from '../evaluation/index.ts';
import { checkCall, type CallSite, type SupportedFunction } from '../functions/index.ts';
import type { FieldLoad } from '../plan/index.ts';
import type { DataType, Types } from '../types/index.ts';
import { UNTYPED, type Analysis } from './analysis.ts';
import { mentionedNames } from './mentioned-fields.ts';

/** Gives the scope a column of unknown type for each name in the query that it lacks and that `mayHave` lets pass. */
export function takeOnTrust(analysis: Analysis, mayHave: (name: string) => boolean = () => true): FieldLoad[] {
  const { scope, options } = analysis;
  const known = new Set(scope.columns.map(({ name }) => name));
  const columns = [...new Set([...mentionedNames(scope.query), ...(options.fields ?? [])])]
    .filter((name) => !known.has(name) && mayHave(name))
    .map((name) => analysis.newColumn(name, UNTYPED, { field: name }));
  for (const column of columns) analysis.loaded.add(column);
  analysis.add(columns);
  scope.mayHave = mayHave;
  return columns.map((column) => ({ column, field: column.name }));
}

const CANDIDATES: Types = [
  'keyword',
  'integer',
  'long',
  'double',
  'boolean',
  'datetime',
  'date_nanos',
  'ip',
  'version',
  'geo_point',
  'cartesian_point',
  'dense_vector',
];

/** The type of a call with untyped arguments, if it is the same whatever they are, or what is wrong whatever they are. */
export function typeOnTrust(
  definition: SupportedFunction,
  site: CallSite,
  isUntyped: (argument: number) => boolean,
): { type: DataType; isUntyped?: boolean } | string {
  const { returns, parameters } = definition;
  const problem = checkCall(definition, site);
  if (problem === undefined && typeof returns === 'string') return { type: returns };
  const fitting = [...new Set([...CANDIDATES, ...parameters.flatMap(({ types }) => types.slice(-1))])]
    .map((type) => ({ ...site, args: site.args.map((it, at) => (isUntyped(at) ? { ...it, type } : it)) }))
    .filter((trial) => checkCall(definition, trial) === undefined);
  if (problem !== undefined && fitting.length === 0) return problem;
  const [type, ...others] = new Set(fitting.map((trial) => (typeof returns === 'string' ? returns : returns(trial))));
  return type === undefined || others.length > 0 ? UNTYPED : { type };
}

/** What a function that the engine lacks gives may be a constant, as an embedding of a fixed text is. */
export function withUnbuiltAsConstants(analysis: Analysis, site: CallSite, args: readonly Expression[]): CallSite {
  if (!analysis.options.findings?.unsupported.length) return site;
  const isComputed = (it: Expression): boolean => it.isUntyped === true && !(it.kind === 'column' && it.field);
  return { ...site, args: site.args.map((it, at) => (isComputed(args[at]) ? { ...it, foldable: true } : it)) };
}

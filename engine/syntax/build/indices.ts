// FROM and LOOKUP JOIN: the commands that name indices.
import { parsingError, placeOf, unsupported, type Source } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { nameProblem } from '../../store/index.ts';
import { resolveIndexDateMath } from '../../types/index.ts';
import type * as ast from '../ast.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { placedAt } from './placed.ts';
import { wordOf } from './literals.ts';

const METADATA_FIELDS = ['_id', '_ignored', '_index', '_index_mode', '_score', '_source', '_version'];
const LATER_METADATA_FIELDS = ['_size', '_tier', '_tsid'];
const FORBIDDEN_CHARACTERS = `[' ','"',',','/','<','>','?','\\','|']`;

/** A single colon outside of date math. */
const REMOTE = /^([^<:]*):(?!:)(.*)$/s;

function textOf({ cluster, index, selector }: tree.Index): string {
  return (cluster ? `${wordOf(cluster)}:` : '') + wordOf(index) + (selector ? `::${wordOf(selector)}` : '');
}

function refuseName(source: Source, name: string, problem: string): never {
  throw parsingError(source, `Invalid index name [${name}], ${problem}`);
}

/** After a wildcard, an exclusion may be any text. */
function checkName(source: Source, written: string, followsWildcard: boolean): void {
  const plain = written.replaceAll('*', '');
  if (plain === '' && written !== '') return;
  const resolved = placedAt(source, 'parse_exception', () =>
    resolveIndexDateMath(plain.replace(/^-(?=<)/, ''), BigInt(Date.now())),
  );
  const isExclusion = plain.startsWith('-') || resolved.startsWith('-');
  const name = resolved.replace(/^-/, '');
  const problem = isExclusion && followsWildcard ? undefined : nameProblem(name);
  if (problem) refuseName(source, name, problem.replace(/\['.*\]/, FORBIDDEN_CHARACTERS));
}

function checkPattern(source: Source, pattern: string, whole: string, followsWildcard: boolean): void {
  const [, cluster, local = pattern] = REMOTE.exec(pattern) ?? [];
  if (pattern.startsWith(':')) {
    throw parsingError(source, `index name [${pattern}] is invalid because the remote part is empty`);
  }
  if (local === '') refuseName(source, cluster ? '' : whole, 'Blank index specified in index pattern');
  const [name, ...selectors] = local.split('::');
  if (cluster && selectors.length > 0) {
    refuseName(source, pattern, 'Selectors are not yet supported on remote cluster patterns');
  }
  if (selectors.length > 1) {
    refuseName(source, pattern, 'Invalid usage of :: separator, only one :: separator is allowed per expression');
  }
  checkName(source, name, followsWildcard);
  if (selectors.some((selector) => selector !== 'data' && selector !== 'failures')) {
    refuseName(source, pattern, `invalid usage of :: separator, [${selectors[0]}] is not a recognized selector`);
  }
}

function buildPatterns(nodes: readonly tree.Index[]): string[] {
  let sawWildcard = false;
  return nodes.flatMap((node) => {
    const whole = textOf(node);
    const patterns = whole.split(',');
    for (const pattern of patterns) {
      sawWildcard ||= pattern.includes('*');
      checkPattern(node.source, pattern.trim(), whole, sawWildcard);
    }
    return patterns;
  });
}

function buildMetadata({ source, fields, bracketed }: tree.Metadata, context: Context): ast.Name[] {
  if (bracketed)
    context.warn(`Line ${placeOf(source)}: Square brackets '[]' need to be removed in FROM METADATA declaration`);
  const names = new Map<string, ast.Name>();
  for (const field of fields) {
    const name = wordOf(field);
    if (
      dialectHas(context.dialect, 'later_metadata_fields') &&
      (LATER_METADATA_FIELDS.includes(name) || name.includes('*'))
    ) {
      throw unsupported(`the metadata field [${name}]`);
    }
    if (!METADATA_FIELDS.includes(name) || (name === '_score' && !dialectHas(context.dialect, 'metadata_score')))
      throw parsingError(field.source, `unsupported metadata field [${name}]`);
    const earlier = names.get(name);
    if (earlier)
      throw parsingError(field.source, `metadata field [${name}] already declared [@${placeOf(earlier.source)}]`);
    names.set(name, { kind: 'name', source: field.source, name });
  }
  return [...names.values()];
}

export function buildFrom(
  { source, indices, subqueries, metadata, isTimeSeries }: tree.From,
  context: Context,
): ast.From {
  return {
    kind: 'from',
    source,
    indices: buildPatterns(indices),
    metadata: metadata ? buildMetadata(metadata, context) : [],
    ...(isTimeSeries && { isTimeSeries }),
    ...(subqueries.length > 0 && { subqueries: subqueries.map((node) => context.subquery(node, context)) }),
  };
}

function buildJoinKey(node: tree.Expression, context: Context): ast.Name {
  const key = buildExpression(node, context);
  if (key.kind === 'name') return key;
  throw parsingError(node.source, `JOIN ON clause only supports fields at the moment, found [${node.source.text}]`);
}

export function buildLookupJoin(node: tree.LookupJoin, first: ast.Command, context: Context): ast.LookupJoin {
  const { source } = node.index;
  const refuse = (pattern: string, what: string): never => {
    throw parsingError(source, `invalid index pattern [${pattern}], ${what} in LOOKUP JOIN`);
  };
  const name = buildPatterns([node.index]).join();
  if (name.includes('*')) refuse(name, '* is not allowed');
  if (REMOTE.test(name)) refuse(name, 'remote clusters are not supported');
  if (name.includes('::')) refuse(name, 'index pattern selectors are not supported');
  const index: ast.Name = { kind: 'name', source, name };
  const condition = node.on.length === 1 ? buildExpression(node.on[0], context) : undefined;
  if (
    dialectHas(context.dialect, 'lookup_join_on_condition') &&
    (condition?.kind === 'operation' || condition?.kind === 'call')
  )
    return { kind: 'lookup join', source: node.source, index, on: [], condition };
  const on = node.on.map((key) => buildJoinKey(key, context));
  if (!dialectHas(context.dialect, 'lookup_join_on_several_fields') && on.length > 1) {
    throw parsingError(node.source, `JOIN ON clause only supports one field at the moment, found [${on.length}]`);
  }
  if (
    !dialectHas(context.dialect, 'lookup_join_after_remote') &&
    first.kind === 'from' &&
    first.indices.some((pattern) => REMOTE.test(pattern))
  ) {
    refuse(first.indices.join(), 'remote clusters are not supported');
  }
  const repeated = on.find((key, index) => on.findIndex((other) => other.name === key.name) < index);
  if (repeated) {
    const message = `JOIN ON clause does not support multiple fields with the same name, found multiple instances of [${repeated.name}]`;
    throw parsingError(repeated.source, message);
  }
  return { kind: 'lookup join', source: node.source, index, on };
}

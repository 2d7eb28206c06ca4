// FUSE and MMR.
import { unsupported } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { evaluateConstant, isConstant } from '../../evaluation/index.ts';
import { pipelineOf, type PlanNode } from '../../plan/index.ts';
import type { ast } from '../../syntax/index.ts';
import { parseHexVector, STRINGS, toList, withoutText } from '../../types/index.ts';
import { upperName, type Analysis } from '../analysis.ts';
import { resolveExpression } from '../resolve-expression.ts';

function isLimited(last: PlanNode): boolean {
  return pipelineOf(last).some(
    (node) =>
      node.kind === 'limit' || node.kind === 'one row' || (node.kind === 'union' && node.inputs.every(isLimited)),
  );
}

function requireLimit(analysis: Analysis, { kind, source }: ast.Command): void {
  const { node } = analysis.scope;
  if (!node || isLimited(node)) return;
  const name = kind.toUpperCase();
  analysis.refuse(
    source,
    `${name} can only be used on a limited number of rows. Consider adding a LIMIT before ${name}.`,
  );
}

/** Reads the options of a command, and refuses any other than `known`. */
function optionsOf(
  analysis: Analysis,
  { source, options }: ast.Fuse | ast.Mmr,
  known: readonly string[],
): ast.CommandOptions['entries'] {
  const entries: ast.CommandOptions['entries'] = options?.entries ?? new Map();
  for (const name of entries.keys())
    if (!known.includes(name)) analysis.refuse(source, `unknown option [${name}] in [${source.text}]`);
  return entries;
}

function numberOf(
  analysis: Analysis,
  name: string,
  given: ast.Literal | ast.CommandOptions,
  isValid: (value: number) => boolean,
  rule: string,
): number {
  const value = 'value' in given && ['integer', 'long', 'double'].includes(given.type) ? Number(given.value) : NaN;
  if (!isValid(value)) analysis.refuse(given.source, `expected ${name} to be ${rule}, got [${given.source.text}]`);
  return value;
}

export function analyzeFuse(analysis: Analysis, command: ast.Fuse): void {
  const { source, method } = command;
  const [score, group, ...keys] = [command.score, command.group, ...command.keys].flatMap(
    (name) => analysis.findUsable(name) ?? [],
  );
  if (keys.length < command.keys.length) return;
  for (const [column, role] of [
    [score, 'SCORE'],
    [group, 'GROUP'],
    ...keys.map((key) => [key, 'KEY'] as const),
  ] as const) {
    if (column.isUntyped || (role === 'SCORE' ? column.type === 'double' : STRINGS.includes(column.type))) continue;
    const wanted = role === 'SCORE' ? 'DOUBLE' : 'KEYWORD or TEXT';
    analysis.refuse(
      source,
      `expected ${role} BY column [${column.name}] to be ${wanted}, not ${upperName(column.type)}`,
    );
  }
  requireLimit(analysis, command);
  const options = optionsOf(analysis, command, ['weights', method === 'rrf' ? 'rank_constant' : 'normalizer']);
  const positive = (name: string, given: ast.Literal | ast.CommandOptions): number =>
    numberOf(analysis, name, given, (value) => value > 0, 'a positive number');
  const [weights, rankConstant, normalizer] = ['weights', 'rank_constant', 'normalizer'].map((name) =>
    options.get(name),
  );
  if (weights && !('entries' in weights))
    analysis.refuse(source, `expected weights to be a map, got [${weights.source.text}]`);
  const scaling = normalizer && 'value' in normalizer ? String(normalizer.value).toLowerCase() : 'none';
  if (scaling === 'l2_norm') throw unsupported('the normalizer [l2_norm] of FUSE');
  if (scaling !== 'none' && scaling !== 'minmax') analysis.refuse(source, `[${scaling}] is not a valid normalizer`);

  const takesFirst = dialectHas(analysis.context.dialect, 'fuse_takes_first_value');
  const output = analysis.newColumn(score.name, 'double');
  const merged = analysis.scope.columns
    .filter((column) => column !== score)
    .map((input) => ({
      input,
      output: analysis.newColumn(input.name, { ...input, type: withoutText(input.type) }, { unusable: input.unusable }),
      takesAll: input === group || !takesFirst,
    }));
  analysis.scope.columns = [output, ...merged.map((it) => it.output)];
  analysis.push({
    kind: 'fuse',
    source,
    score: { input: score, output },
    group,
    keys,
    merged,
    weights: new Map(
      [...(weights && 'entries' in weights ? weights.entries : [])].map(([name, given]) => [
        name,
        positive('weight', given),
      ]),
    ),
    method:
      method === 'rrf'
        ? { rankConstant: rankConstant ? positive('rank_constant', rankConstant) : 60 }
        : { scales: scaling === 'minmax' },
  });
}

export function analyzeMmr(analysis: Analysis, command: ast.Mmr): void {
  const { source, count } = command;
  const field = analysis.findUsable(command.field);
  const query = command.query && resolveExpression(analysis, command.query);
  if (!field || (command.query && !query)) return;
  if (field.type !== 'dense_vector' && !field.isUntyped)
    analysis.refuse(source, 'MMR diversify field must be a dense vector field');
  requireLimit(analysis, command);
  const given = optionsOf(analysis, command, ['lambda']).get('lambda');
  const lambda = given
    ? numberOf(analysis, 'lambda', given, (value) => value >= 0 && value <= 1, 'between 0.0 and 1.0')
    : 0.5;
  if (query && !isConstant(query)) throw unsupported('MMR with a query vector that is no constant');
  const parts = query && toList(evaluateConstant(query, analysis.context));
  if (parts?.some((part) => typeof part === 'string' && !/^([\da-f]{2})+$/i.test(part)))
    throw unsupported('MMR with a query vector in a text that is not hexadecimal');
  const vector = parts?.flatMap((part) =>
    typeof part === 'string' ? parseHexVector(part) : Math.fround(Number(part)),
  );
  analysis.push({ kind: 'mmr', source, field, vector, count, lambda });
}

import { dialectHas, NO_SOURCE as source, SORTABLES, STRINGS, type ast, type Feature } from '../../engine/index.ts';
import { column, command, field, renaming } from '../nodes.ts';
import { generateCondition, generateExpression, generateValue } from './expressions.ts';
import { generateSearch } from './full-text.ts';
import { fromSubqueries, joinOnCondition, limitBy, whereInSubquery } from './nine.ts';
import { columnsOfType, nameForColumn, pickColumn, type Scope } from './scope.ts';
import { generateStats } from './stats.ts';

type Kind = ast.Command['kind'];

/** Gives nothing if the scope has nothing for the command to work on. */
type Maker = (scope: Scope) => ast.Command | undefined;

const METADATA = ['_index', '_id', '_version', '_ignored'];
const DISSECT_PATTERNS = [
  '%{p} %{q}',
  '%{p},%{q}',
  '%{p}',
  '%{+p},%{?skip},%{+p}',
  '%{p->} %{}',
  'a%{p}',
  '%{id}-%{q}',
];
const GROK_PATTERNS = ['%{WORD:p}', '%{WORD:p} %{WORD:q}', '%{INT:p:int}', '%{NUMBER:p:double}', '(?<p>.)%{DATA:id}$'];

export function generateSource(scope: Scope): ast.Command {
  const { random, setting } = scope;
  const [first, second] = setting.tables;
  const from = (...indices: string[]): ast.Command => {
    const metadata = random.chance(0.12) ? random.sample(METADATA, random.between(1, 2)) : [];
    return command({ kind: 'from', indices, metadata: metadata.map(column) });
  };
  return random.oneOf(
    [55, () => from(first)],
    [6, () => from(second)],
    [14, () => from(first, second)],
    [9, () => from(`${first.slice(0, -1)}*`)],
    [setting.large ? 10 : 0, () => from(setting.large ?? first)],
    [dialectHas(scope.language.dialect, 'subquery_in_from') ? 8 : 0, () => fromSubqueries(scope)],
    [15, () => command({ kind: 'row', fields: random.several(1, 4, (at) => field('abcd'[at], generateValue(scope))) })],
  );
}

function where(scope: Scope): ast.Command {
  const mayHaveSearch = scope.earlier.every(({ kind }) => kind === 'from' || kind === 'where');
  const search = mayHaveSearch && scope.random.chance(0.12) ? generateSearch(scope) : undefined;
  return command({ kind: 'where', condition: search ?? generateCondition(scope) });
}

function evaluate(scope: Scope): ast.Command {
  const { random } = scope;
  const named = (at: number): ast.Field =>
    field(random.chance(0.96) ? nameForColumn(scope, at) : undefined, generateValue(scope));
  return command({ kind: 'eval', fields: random.several(1, random.pick([1, 2, 3]), named) });
}

function sort(scope: Scope): ast.Command | undefined {
  const { random } = scope;
  const columns = columnsOfType(scope, SORTABLES);
  if (columns.length === 0) return undefined;
  const values = random.several(1, 2, () =>
    random.chance(0.15) ? generateValue(scope) : column(pickColumn(scope, columns).name),
  );
  // Without ties, the rows that a later LIMIT keeps are determined.
  if (columns.some(({ name }) => name === 'id') && random.chance(0.6)) values.push(column('id'));
  const keys = values.map((value) => {
    const descending = random.chance(0.4);
    return { source, value, descending, nullsFirst: descending !== random.chance(0.3) };
  });
  return command({ kind: 'sort', keys });
}

function limit({ random, earlier }: Scope): ast.Command {
  const cuts = earlier.at(-1)?.kind === 'sort' || random.chance(0.2);
  return command({ kind: 'limit', count: random.pick(cuts ? [0, 1, 1, 2, 2, 3, 3, 5, 5, 8, 10] : [50, 100, 1000]) });
}

function projection(kind: 'keep' | 'drop'): Maker {
  return (scope) => {
    const { random, columns } = scope;
    if (columns.length === 0) return undefined;
    const names = random.several(1, kind === 'keep' ? 4 : 2, () => pickColumn(scope, columns).name);
    const selected = [...new Set(names)].map((name): ast.Name | ast.Pattern => {
      const parts = random.pick([[name[0], ''], ['', name.slice(-1)], ...(kind === 'keep' ? [['', '']] : [])]);
      return /^\w+$/.test(name) && random.chance(0.12) ? { kind: 'pattern', source, parts } : column(name);
    });
    return command({ kind, columns: selected });
  };
}

function rename(scope: Scope): ast.Command | undefined {
  const chosen = scope.random.sample(scope.columns, scope.random.between(1, 2));
  const renamings = chosen.map(({ name }, at) => renaming(name, nameForColumn(scope, at)));
  return renamings.length > 0 ? command({ kind: 'rename', renamings }) : undefined;
}

function expand(scope: Scope): ast.Command | undefined {
  const columns = scope.columns.filter(({ type }) => type !== 'unsupported');
  return columns.length > 0
    ? command({ kind: 'mv_expand', column: column(pickColumn(scope, columns).name) })
    : undefined;
}

function dissect(scope: Scope): ast.Command {
  const { random } = scope;
  const [input, pattern] = [generateExpression(scope, STRINGS[0], 1), random.pick(DISSECT_PATTERNS)];
  return command({ kind: 'dissect', input, pattern, appendSeparator: random.pick(['', '', '+']), captures: [] });
}

function grok(scope: Scope): ast.Command {
  const patterns = [scope.random.pick(GROK_PATTERNS)];
  return command({ kind: 'grok', input: generateExpression(scope, STRINGS[0], 1), patterns, captures: [] });
}

function lookupJoin({ random, setting: { lookup }, columns, language }: Scope): ast.Command | undefined {
  const keys = lookup.keys.filter((key) => columns.some(({ name }) => name === key.name));
  const on = random
    .sample(keys, dialectHas(language.dialect, 'lookup_join_on_several_fields') ? random.between(1, 2) : 1)
    .map(({ name }) => column(name));
  return on.length > 0 ? command({ kind: 'lookup join', index: column(lookup.name), on }) : undefined;
}

function enrich(scope: Scope): ast.Command | undefined {
  const { random, setting } = scope;
  const columns = columnsOfType(scope, ['integer']);
  if (columns.length === 0) return undefined;
  const added = random.chance(0.5) ? [renaming('ref', nameForColumn(scope, 0))] : [];
  const on = column(random.pick(columns).name);
  return command({ kind: 'enrich', policy: column(setting.lookup.policy), mode: 'any', on, with: added });
}

function fork(scope: Scope): ast.Command {
  const { random } = scope;
  const branch = (): ast.Command[] => [random.pick([where, where, evaluate])(scope)];
  return command({ kind: 'fork', branches: random.several(2, 3, branch) });
}

function takes({ language, random }: Scope, feature: Feature, share: number): boolean {
  return dialectHas(language.dialect, feature) && random.chance(share);
}

const MAKERS: Readonly<Partial<Record<Kind, readonly [weight: number, make: Maker]>>> = {
  eval: [26, evaluate],
  where: [20, (scope) => (takes(scope, 'in_subquery', 0.1) ? whereInSubquery : where)(scope)],
  stats: [14, (scope) => command({ kind: 'stats', ...generateStats(scope) })],
  'inline stats': [4, (scope) => command({ kind: 'inline stats', ...generateStats(scope) })],
  sort: [8, sort],
  limit: [3, limit],
  'limit by': [3, limitBy],
  keep: [6, projection('keep')],
  drop: [4, projection('drop')],
  rename: [4, rename],
  mv_expand: [5, expand],
  dissect: [2, dissect],
  grok: [2, grok],
  'lookup join': [4, (scope) => (takes(scope, 'lookup_join_on_condition', 0.3) ? joinOnCondition : lookupJoin)(scope)],
  enrich: [3, enrich],
  fork: [2, fork],
  sample: [0.2, ({ random }) => command({ kind: 'sample', probability: random.pick([0.1, 0.5, 0.9]) })],
};

export function generateCommand(scope: Scope): ast.Command | undefined {
  const { random, language, earlier, setting } = scope;
  const last = earlier[earlier.length - 1];
  if (last.kind === 'sort' && random.chance(0.5)) return limit(scope);
  // Few of a large index's rows fit into an answer, so its queries sum them up.
  const isLarge = earlier[0].kind === 'from' && earlier[0].indices[0] === setting.large;
  const kinds = [...language.commands].flatMap((kind) => {
    const [weight, make] = MAKERS[kind] ?? [];
    return weight && make ? [[weight * (isLarge && kind === 'stats' ? 6 : 1), make] as const] : [];
  });
  return random.weighted(kinds)(scope);
}

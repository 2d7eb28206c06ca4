// The commands and settings that came with 9.x.
import {
  dialectHas,
  NO_SOURCE as source,
  parseQuery,
  printQuery,
  quoteName,
  SORTABLES,
  type ast,
} from '../../engine/index.ts';
import { column, command } from '../nodes.ts';
import { generateValue } from './expressions.ts';
import { columnsOfType, pickColumn, type Scope } from './scope.ts';

const ZONES = ['UTC', 'Europe/Berlin', 'America/Sao_Paulo', 'Asia/Kathmandu', 'Australia/Lord_Howe', '-03:30'];

function parsed({ language }: Scope, text: string): ast.Query {
  return parseQuery(text, { dialect: language.dialect });
}

function subqueryOn({ random, setting }: Scope): string {
  const from = printQuery({
    commands: [command({ kind: 'from', indices: [random.pick(setting.tables)], metadata: [] })],
  });
  const narrowings = [
    '',
    ` | WHERE id > ${random.between(0, 9)}`,
    ' | SORT id DESC | LIMIT 3',
    ' | STATS id = MAX(id)',
  ];
  return from + random.pick(narrowings);
}

export function generateSettings(scope: Scope): ast.Settings | undefined {
  const { random, language } = scope;
  if (!dialectHas(language.dialect, 'time_zone') || !random.chance(0.15)) return undefined;
  const setting = random.chance(0.7) ? `time_zone = "${random.pick(ZONES)}"` : 'unmapped_fields = "nullify"';
  return parsed(scope, `SET ${setting}; ROW a = 1`).settings;
}

export function fromSubqueries(scope: Scope): ast.Command {
  const { random, setting } = scope;
  const subqueries = random.several(1, 2, () => parsed(scope, subqueryOn(scope)));
  return command({ kind: 'from', indices: random.chance(0.5) ? [setting.tables[0]] : [], metadata: [], subqueries });
}

export function whereInSubquery(scope: Scope): ast.Command | undefined {
  const columns = columnsOfType(scope, ['integer', 'long']);
  if (columns.length === 0) return undefined;
  const test = `${quoteName(pickColumn(scope, columns).name)} ${scope.random.pick(['IN', 'NOT IN'])}`;
  return parsed(scope, `ROW a = 1 | WHERE ${test} (${subqueryOn(scope)} | KEEP id)`).commands[1];
}

export function limitBy(scope: Scope): ast.Command | undefined {
  const { random } = scope;
  const columns = columnsOfType(scope, SORTABLES);
  if (columns.length === 0) return undefined;
  const key = (): ast.Expression =>
    random.chance(0.2) ? generateValue(scope) : column(pickColumn(scope, columns).name);
  return command({ kind: 'limit by', count: random.pick([0, 1, 1, 2, 3]), keys: random.several(1, 2, key) });
}

export function joinOnCondition(scope: Scope): ast.Command | undefined {
  const { random, setting } = scope;
  const own = columnsOfType(scope, ['integer', 'long', 'double']);
  if (own.length === 0) return undefined;
  const args = [column(pickColumn(scope, own).name), column('ref')];
  const condition: ast.Expression = {
    kind: 'operation',
    source,
    operator: random.pick(['==', '!=', '<', '>='] as const),
    args,
  };
  return command({ kind: 'lookup join', index: column(setting.lookup.name), on: [], condition });
}

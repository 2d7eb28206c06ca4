// Where full-text functions may stand. They search the documents of FROM, so rows must still be those documents.
import type { Source } from '../common/index.ts';
import { dialectHas } from '../dialect/index.ts';
import {
  argumentsOf,
  descendants,
  type ColumnExpression,
  type Expression,
  type SearchExpression,
} from '../evaluation/index.ts';
import { optionsAsJson } from '../functions/index.ts';
import { pipelineOf } from '../plan/index.ts';
import type { ast } from '../syntax/index.ts';
import { STRINGS } from '../types/index.ts';
import type { Analysis } from './analysis.ts';

/** These name their fields in a string, which only the index can resolve. In the order in which they are checked. */
const QUERY_LANGUAGES = ['qstr', 'kql'];

const OPERATOR_CLASSES = new Map([
  ['==', 'EQUALS'],
  ['!=', 'EQUALS'],
  ['is null', 'ISNULL'],
  ['is not null', 'ISNOTNULL'],
]);

function searchesIn(expression: Expression): SearchExpression[] {
  return descendants(expression).filter((node) => node.kind === 'search');
}

function titleOf({ name }: SearchExpression): string {
  if (name === ':') return '[:] operator';
  return `[${name === 'match_phrase' ? 'MatchPhrase' : name.toUpperCase()}] function`;
}

/** A cast of a field is passed over: the field is searched as the type that it has in each index. */
function searchedColumn(subject: Expression): ColumnExpression | undefined {
  if (subject.kind === 'union') return searchedColumn(subject.args[0]);
  const column = subject.kind === 'call' && subject.definition.convertsTo ? subject.args[0] : subject;
  return column.kind === 'column' ? column : undefined;
}

/** A field that STATS groups by is still that field, although it can no longer be searched. */
function isGroupKey({ scope: { done } }: Analysis, name: string): boolean {
  const keys = done.findLast((command) => command.kind === 'stats')?.by ?? [];
  return keys.some(({ name: alias, value }) => alias === undefined && value.kind === 'name' && value.name === name);
}

/** From 9.5 on, MATCH also takes what is no field of an index, and then looks at its value in each row. */
export function searchesValues(analysis: Analysis, { name, args: [subject] }: SearchExpression): boolean {
  if (!['match', ':'].includes(name) || !dialectHas(analysis.context.dialect, 'runtime_match')) return false;
  const column = searchedColumn(subject);
  if (subject.kind === 'call' && STRINGS.includes(subject.type) && subject.type !== column?.type) return true;
  return !column || (column.field === undefined && !isGroupKey(analysis, column.name));
}

function checkField(analysis: Analysis, search: SearchExpression): void {
  const [subject] = search.args;
  const column = searchedColumn(subject);
  const isField = dialectHas(analysis.context.dialect, 'runtime_match')
    ? column?.field !== undefined
    : column?.field === column?.name;
  if (search.searchesValues && search.options) {
    analysis.refuse(
      search.source,
      `${titleOf(search)} takes no options on [${subject.source.text}], which is not a field from an index mapping`,
    );
  }
  if (subject.kind === 'unresolved' || search.searchesValues) return;
  if (column && (isField || isGroupKey(analysis, column.name))) return;
  const join = (analysis.scope.node ? pipelineOf(analysis.scope.node) : [])
    .filter((node) => node.kind === 'join')
    .find(({ loads }) => loads.some((load) => load.column.id === column?.id && load.field === column.name));
  const reason = join?.index
    ? `supplied by an index [${join.index.name}] in non-STANDARD mode [lookup]`
    : 'which is not a field from an index mapping';
  analysis.refuse(subject.source, `${titleOf(search)} cannot operate on [${subject.source.text}], ${reason}`);
}

function checkFields(analysis: Analysis, condition: Expression): void {
  for (const search of searchesIn(condition)) if (!QUERY_LANGUAGES.includes(search.name)) checkField(analysis, search);
}

/** Reports the nearest earlier command that stands in the way of a function, and says whether there is one. */
function refuseAfter(
  analysis: Analysis,
  place: Source,
  search: SearchExpression | undefined,
  isInTheWay: (kind: ast.Command['kind']) => boolean,
): boolean {
  const command = analysis.scope.done.findLast(({ kind }) => isInTheWay(kind));
  if (!search || !command) return false;
  analysis.refuse(place, `${titleOf(search)} cannot be used after ${command.kind.split(' ')[0].toUpperCase()}`);
  return true;
}

function checkEarlierCommands(analysis: Analysis, place: Source, searches: readonly SearchExpression[]): void {
  const changesColumns = (kind: string): boolean => !['from', 'where', 'sort'].includes(kind);
  for (const language of QUERY_LANGUAGES) {
    const search = searches.find(({ name }) => name === language);
    if (refuseAfter(analysis, place, search, changesColumns)) return;
  }
  refuseAfter(analysis, place, searches.at(0), (kind) => ['limit', 'limit by', 'stats', 'fuse'].includes(kind));
}

/** Only AND, OR and NOT may stand above a full-text function. */
function checkParents(analysis: Analysis, condition: Expression): void {
  const misuse = (node: Expression): string | undefined => {
    for (const argument of argumentsOf(node)) {
      const inner = misuse(argument);
      if (inner) return inner;
      const search = searchesIn(argument).at(0);
      if (!search || node.kind !== 'call' || ['and', 'or', 'not'].includes(node.definition.name)) continue;
      const { name } = node.definition;
      return `${titleOf(search)} can't be used with ${OPERATOR_CLASSES.get(name) ?? name.replaceAll('_', '').toUpperCase()}`;
    }
    return undefined;
  };
  const problem = misuse(condition);
  if (problem) analysis.refuse(condition.source, `Invalid condition [${condition.source.text}]. ${problem}`);
}

/** Refuses the full-text functions of an expression that is no condition. */
export function refuseFullText(analysis: Analysis, expression: Expression): void {
  for (const search of searchesIn(expression)) {
    analysis.refuse(search.source, `${titleOf(search)} is only supported in WHERE and STATS commands`);
  }
}

/** Checks where the full-text functions of a condition stand, in WHERE or on an aggregate. */
export function checkFullText(analysis: Analysis, condition: Expression): void {
  const searches = searchesIn(condition);
  if (searches.length === 0) return;
  const [command] = analysis.scope.rest;
  if (command.kind === 'where') {
    checkEarlierCommands(analysis, command.source, searches);
    checkParents(analysis, condition);
  } else {
    // Elasticsearch does not check this, and fails with a server error.
    refuseAfter(analysis, command.source, searches[0], (kind) => ['stats', 'row', 'show info'].includes(kind));
  }
  checkFields(analysis, condition);
}

/** Settles a full-text function's field and query, once its arguments are folded. */
export function bindFullText(search: SearchExpression): SearchExpression {
  const { name, args, options } = search;
  if (search.call) return search;
  const query = args[args.length - 1];
  if (query.kind !== 'literal') throw new Error('The query of a full-text function was not folded');
  const field = QUERY_LANGUAGES.includes(name) ? undefined : searchedColumn(args[0])?.field;
  return {
    ...search,
    args: search.searchesValues ? args.slice(0, 1) : [],
    call: { name, field, query, options: optionsAsJson(options) },
  };
}

import { fitsParts } from '../common/index.ts';
import { findFunction } from '../functions/index.ts';
import { descendantsOf, expressionsOf, type ast } from '../syntax/index.ts';

function partsOf(column: ast.Name | ast.Pattern): readonly string[] {
  return column.kind === 'name' ? [column.name] : column.parts;
}

function namesIn(command: ast.Command): string[] {
  return expressionsOf(command)
    .flatMap(descendantsOf)
    .flatMap((node) => (node.kind === 'name' ? node.name : []));
}

export function mentionedNames({ commands }: ast.Query): string[] {
  const calls = commands.flatMap(expressionsOf).flatMap(descendantsOf);
  const readsTimestamp = calls.some(
    (node) => node.kind === 'call' && 'readsTimestamp' in (findFunction(node.name) ?? {}),
  );
  return [...commands.flatMap(namesIn), ...(readsTimestamp ? ['@timestamp'] : [])];
}

function namesRead(command: ast.Command): string[] {
  const isProjection = command.kind === 'keep' || command.kind === 'drop';
  return isProjection ? command.columns.map((column) => partsOf(column).join('*')) : namesIn(command);
}

function namesMade(command: ast.Command): string[] {
  const nameOf = (field: ast.Field): string => field.name ?? field.source.text;
  if (command.kind === 'eval') return command.fields.map(nameOf);
  if (command.kind === 'stats') return [...command.aggregates, ...command.by].map(nameOf);
  if (command.kind === 'rename') return command.renamings.map(({ to }) => to);
  return 'captures' in command ? command.captures.map(({ name }) => name) : [];
}

/**
 * Once a query has KEEP or STATS, Elasticsearch looks up only the fields that it mentions, with their sub-fields.
 * It knows no more than the names of their parents, and nothing of the rest.
 */
export function mentionedFields({ commands }: ast.Query): (field: string) => 'all' | 'name' | undefined {
  if (!commands.some(({ kind }) => kind === 'keep' || kind === 'stats')) return () => 'all';
  const mentioned = new Set<string>();
  let mayBeShadowed = false;
  for (const command of commands.toReversed()) {
    const read = namesRead(command);
    mayBeShadowed ||= command.kind === 'lookup join' || command.kind === 'enrich';
    if (!mayBeShadowed) for (const name of namesMade(command)) mentioned.delete(name);
    for (const name of read) mentioned.add(name);
  }
  const patterns = [...mentioned].flatMap((name) => [name.split('*'), `${name}.*`.split('*')]);
  return (field) => {
    if (patterns.some((parts) => fitsParts(field, parts))) return 'all';
    return [...mentioned].some((name) => name.startsWith(`${field}.`)) ? 'name' : undefined;
  };
}

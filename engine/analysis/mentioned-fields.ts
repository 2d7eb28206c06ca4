import { childrenOf, expressionsOf, type ast } from '../syntax/index.ts';
import { fitsParts, partsOf } from './name-pattern.ts';

function namesIn(expression: ast.Expression): string[] {
  return expression.kind === 'name' ? [expression.name] : childrenOf(expression).flatMap(namesIn);
}

function namesRead(command: ast.Command): string[] {
  switch (command.kind) {
    case 'keep':
    case 'drop':
      return command.columns.map((column) => partsOf(column).join('*'));
    case 'rename':
      return command.renamings.map(({ from }) => from.name);
    case 'mv_expand':
      return [command.column.name];
    case 'lookup join':
      return command.on.map(({ name }) => name);
    case 'enrich':
      return command.on ? [command.on.name] : [];
    default:
      return expressionsOf(command).flatMap(namesIn);
  }
}

function namesMade(command: ast.Command): string[] {
  const nameOf = (field: ast.Field): string => field.name ?? field.source.text;
  switch (command.kind) {
    case 'eval':
      return command.fields.map(nameOf);
    case 'stats':
      return [...command.aggregates, ...command.by].map(nameOf);
    case 'rename':
      return command.renamings.map(({ to }) => to);
    case 'dissect':
    case 'grok':
      return command.captures.map(({ name }) => name);
    default:
      return [];
  }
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

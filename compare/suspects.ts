import {
  descendantsOf,
  expressionsOf,
  findFunction,
  nameOfField,
  tryParseQuery,
  type ast,
  type QueryRequest,
} from '../engine/index.ts';

/** They are in most queries, and say nothing of why one goes wrong. */
const PLAIN = new Set(['from', 'row', 'eval', 'keep', 'drop', 'rename', 'limit', 'where', 'and', 'or', 'not']);

/** The functions, operators and commands of a query. */
export interface Suspects {
  readonly all: ReadonlySet<string>;
  /** Those that choose, group or order its rows. */
  readonly ofRows: readonly string[];
  /** Those that make a column, the last to run first. */
  ofColumn(name: string): readonly string[];
}

export function suspectsOf(request: QueryRequest): Suspects {
  const commands = (tryParseQuery(request)?.commands ?? []).flatMap((it) =>
    it.kind === 'fork' ? [it, ...it.branches.flat()] : it,
  );
  const makers = new Map<string, readonly string[]>();
  const [all, ofRows] = [new Set<string>(), new Set<string>()];
  const within = (expressions: readonly ast.Expression[]): string[] => [
    ...new Set(
      expressions
        .flatMap(descendantsOf)
        .flatMap((node) => (node.kind === 'name' ? (makers.get(node.name) ?? []) : nameOf(node))),
    ),
  ];
  for (const command of commands) {
    const own = PLAIN.has(command.kind)
      ? []
      : [(command.kind === 'unsupported' ? command.name : command.kind).toUpperCase()];
    const used = [...within(expressionsOf(command)), ...own];
    for (const name of used) all.add(name);
    if (command.kind === 'row' || command.kind === 'eval') {
      for (const field of command.fields) makers.set(nameOfField(field), within([field.value]));
    } else if (command.kind === 'stats' || command.kind === 'inline stats') {
      for (const name of [
        ...within(command.by.map(({ value }) => value)),
        ...(command.by.length > 0 ? [`${own[0]} … BY`] : []),
      ])
        ofRows.add(name);
      const fields: readonly ast.AggregateField[] = [...command.by, ...command.aggregates];
      const made = fields.map((field) =>
        field.where ? [`${own[0]} … WHERE`, ...within([field.value, field.where])] : within([field.value]),
      );
      for (const name of [...ofRows, ...made.flat()]) all.add(name);
      for (const [at, field] of fields.entries()) makers.set(nameOfField(field), made[at]);
    } else if (command.kind === 'dissect' || command.kind === 'grok') {
      for (const { name } of command.captures) makers.set(name, [...own, ...used]);
    } else if (command.kind === 'rename') {
      for (const { from, to } of command.renamings) makers.set(to, makers.get(from.name) ?? []);
    } else if (command.kind !== 'keep' && command.kind !== 'drop') for (const name of used) ofRows.add(name);
  }
  return { all, ofRows: [...ofRows], ofColumn: (name) => makers.get(name) ?? [] };
}

/** A cast goes by the function that does the same. */
function nameOf(node: ast.Expression): string[] {
  if (node.kind === 'operation') return PLAIN.has(node.operator) ? [] : [node.operator.toUpperCase()];
  if (node.kind === 'call') return [(findFunction(node.name)?.name ?? node.name).toUpperCase()];
  if (node.kind !== 'cast') return [];
  const names = [node.type, node.type.replaceAll('_', ''), 'string'].map((type) => findFunction(`to_${type}`)?.name);
  return [(names.find(Boolean) ?? node.type).toUpperCase()];
}

import {
  descendantsOf,
  diagnose,
  expressionsOf,
  fitsParts,
  newContext,
  NO_SCHEMA,
  parseQuery,
  similarNames,
  subqueriesOf,
  type ast,
  type Catalog,
  type Problem,
  type Release,
} from '../../engine/index.ts';
import type { SavedQuery } from '../read/saved-query.ts';
import type { Fields } from '../schema/fields.ts';
import {
  error,
  findingsOfError,
  suggestionOf,
  takenOnTrust,
  unchecked,
  unknownField,
  type Finding,
} from './finding.ts';
import { errorsInTexts } from './texts.ts';
import { warningsOfEsql } from './warnings/esql.ts';

export type FieldsOf = (indices: readonly string[] | undefined) => Promise<Fields>;

/** With those of its subqueries and branches. */
function allCommands(commands: readonly ast.Command[]): ast.Command[] {
  return commands.flatMap((command) =>
    command.kind === 'fork'
      ? allCommands(command.branches.flat())
      : [...subqueriesOf(command).flatMap((it) => allCommands(it.commands)), command],
  );
}

/** Analysis takes time for each column, and a schema has thousands that a query does not touch. */
function namesUsed(commands: readonly ast.Command[], fields: Fields): Set<string> {
  const names = commands.flatMap(expressionsOf).flatMap(descendantsOf);
  const patterns = commands
    .flatMap((command) => (command.kind === 'keep' || command.kind === 'drop' ? command.columns : []))
    .filter((column) => column.kind === 'pattern');
  const matched =
    patterns.length > 0 ? fields.namesThat((it) => patterns.some(({ parts }) => fitsParts(it, parts))) : [];
  return new Set(['@timestamp', ...names.flatMap((node) => (node.kind === 'name' ? node.name : [])), ...matched]);
}

/** All that there is to say of a query on one release. Only `inFull` has more than the errors. */
export async function checkEsql(
  { query: text, params }: SavedQuery,
  dialect: Release,
  fieldsOf: FieldsOf,
  inFull: boolean,
): Promise<Finding[]> {
  let query: ast.Query;
  try {
    query = parseQuery(text, { params, dialect });
  } catch (thrown) {
    return findingsOfError(thrown);
  }
  const commands = allCommands(query.commands);
  const sources = commands.filter((command) => command.kind === 'from');
  const fields = await fieldsOf(sources.flatMap(({ indices }) => indices));
  const indices = fields.indicesWith(namesUsed(commands, fields), dialect);
  const joined = commands.flatMap((command) => (command.kind === 'lookup join' ? command.index.name : []));
  const catalog: Catalog = {
    ...NO_SCHEMA.catalog,
    resolve: (patterns) => ({ indices: joined.includes(patterns.join()) ? [] : indices, missing: [] }),
  };
  const trusts = (name: string): boolean => fields.trusts(name) || query.settings?.unmappedFields !== undefined;
  try {
    const context = newContext({ dialect, now: BigInt(Date.now()) });
    const { problems, findings } = diagnose(query, { catalog, trusts }, context);
    const errors = [...problems.map((problem) => errorOf(problem, fields, commands)), ...errorsInTexts(commands)];
    if (!inFull) return errors;
    const trusted = findings.trusted.filter(({ name }, at, all) => all.findIndex((it) => it.name === name) === at);
    return [
      ...errors,
      ...findings.unsupported.map(({ source, message }) => unchecked(source, message)),
      ...trusted.flatMap(({ name, source }) => takenOnTrust(name, source, fields)),
      ...warningsOfEsql({ query, commands, columns: findings.columns, fields, dialect }),
    ];
  } catch (thrown) {
    return findingsOfError(thrown);
  }
}

function errorOf({ source, message }: Problem, fields: Fields, commands: readonly ast.Command[]): Finding {
  const name = /^Unknown column \[(.*?)\](?:,|$)/.exec(message)?.[1];
  if (name === undefined)
    return error(message.startsWith('Unknown function') ? 'unknown-function' : 'invalid', source, message);
  const found = error('unknown-field', source, message);
  const nested = fields.parentOfType(name, 'nested') ?? fields.parentOfType(name, 'flattened');
  if (nested)
    return {
      ...found,
      suggestion: `ES|QL has no columns for what is in [${nested}], a ${fields.typesOf(nested)[0]} field`,
    };
  const before = commands.filter((command) => command.source.offset + command.source.text.length <= source.offset);
  const dropper = before.findLast((command) => drops(command, name));
  const offered = /\[(.*)\]/.exec(found.suggestion ?? '')?.[1].split(', ') ?? [];
  const nearest = suggestionOf(similarNames(name, offered).slice(0, 3));
  if (!dropper) {
    const unknown = unknownField(name, source, fields);
    return fields.similarTo(name).length === 0 && nearest ? { ...unknown, suggestion: nearest } : unknown;
  }
  const cause = `it is not among the columns that ${dropper.kind.toUpperCase()} leaves`;
  return { ...found, suggestion: nearest ? `${cause}; ${nearest}` : cause };
}

function drops(command: ast.Command, name: string): boolean {
  if (command.kind === 'rename') return command.renamings.some(({ from }) => from.name === name);
  if (command.kind !== 'keep' && command.kind !== 'drop') return command.kind === 'stats';
  const isListed = command.columns.some((it) => (it.kind === 'name' ? it.name === name : fitsParts(name, it.parts)));
  return isListed === (command.kind === 'drop');
}

import { printDouble } from '../../types/index.ts';
import type * as ast from '../ast.ts';
import { commandName } from '../walk.ts';
import { printExpression, printPattern, printPrimary, quoteName, quoteString } from './expressions.ts';

const list = <T>(items: readonly T[], print: (item: T) => string): string => items.map(print).join(', ');
const clause = (word: string, text: string | undefined): string => (text ? ` ${word} ${text}` : '');

/** An index or a policy. */
function printWord(word: string): string {
  const isBare = /^[\w.*-]+(::?[\w.*-]+)?$/.test(word) && !/^(metadata|on|with|as|join|using)$/i.test(word);
  return isBare ? word : quoteString(word);
}

function printField({ name, value, where }: ast.AggregateField): string {
  const assignment = name === undefined ? '' : `${quoteName(name)} = `;
  return assignment + printExpression(value) + clause('WHERE', where && printExpression(where));
}

function printSortKey({ value, descending, nullsFirst }: ast.SortKey): string {
  const nulls = nullsFirst === descending ? '' : ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
  return printExpression(value) + (descending ? ' DESC' : '') + nulls;
}

function printOptions({ entries }: ast.CommandOptions): string {
  const print = ([key, value]: [string, ast.Literal | ast.CommandOptions]): string =>
    `${quoteString(key)}: ${'entries' in value ? printOptions(value) : printExpression(value)}`;
  return `{${list([...entries], print)}}`;
}

function printEnrich({ policy, mode, on, with: columns }: ast.Enrich): string {
  const column = ({ from, to }: ast.Renaming): string =>
    (to === from.name ? '' : `${quoteName(to)} = `) + printExpression(from);
  const name = printWord(mode === 'any' ? policy.name : `_${mode}:${policy.name}`);
  return name + clause('ON', on && printExpression(on)) + clause('WITH', list(columns, column));
}

function printArguments(command: Exclude<ast.Command, { kind: 'unsupported' }>): string {
  switch (command.kind) {
    case 'from':
      return (
        [...command.indices.map(printWord), ...(command.subqueries ?? []).map((it) => `(${printQuery(it)})`)].join(
          ', ',
        ) +
        clause(
          'METADATA',
          list(command.metadata, ({ name }) => name),
        )
      );
    case 'show info':
    case 'metrics_info':
    case 'ts_info':
      return '';
    case 'row':
    case 'eval':
      return list(command.fields, printField);
    case 'where':
      return printExpression(command.condition);
    case 'keep':
    case 'drop':
      return list(command.columns, (column) =>
        column.kind === 'name' ? quoteName(column.name) : printPattern(column),
      );
    case 'rename':
      return list(command.renamings, ({ from, to }) => `${quoteName(from.name)} AS ${quoteName(to)}`);
    case 'sort':
      return list(command.keys, printSortKey);
    case 'limit':
      return String(command.count);
    case 'sample':
      return printDouble(command.probability);
    case 'mv_expand':
      return quoteName(command.column.name);
    case 'stats':
    case 'inline stats':
      return (list(command.aggregates, printField) + clause('BY', list(command.by, printField))).trimStart();
    case 'dissect': {
      const { input, pattern, appendSeparator } = command;
      const setting = clause('APPEND_SEPARATOR =', appendSeparator && quoteString(appendSeparator));
      return `${printPrimary(input)} ${quoteString(pattern)}${setting}`;
    }
    case 'grok':
      return `${printPrimary(command.input)} ${list(command.patterns, quoteString)}`;
    case 'parse':
      return `${quoteName(command.prefix)} = ${printPrimary(command.input)}${clause('WITH', command.options && printOptions(command.options))}`;
    case 'enrich':
      return printEnrich(command);
    case 'lookup join':
      return `${printWord(command.index.name)} ON ${list(command.condition ? [command.condition] : command.on, printExpression)}`;
    case 'limit by':
      return `${command.count} BY ${list(command.keys, printExpression)}`;
    case 'fuse': {
      const { method, score, group, keys, options } = command;
      const columns = `SCORE BY ${printExpression(score)} GROUP BY ${printExpression(group)} KEY BY ${list(keys, printExpression)}`;
      return `${method.toUpperCase()} ${columns}${clause('WITH', options && printOptions(options))}`;
    }
    case 'mmr': {
      const { query, field, count, options } = command;
      const choice = `ON ${printExpression(field)} LIMIT ${count}${clause('WITH', options && printOptions(options))}`;
      return query ? `${printPrimary(query)} ${choice}` : choice;
    }
    case 'fork':
      return command.branches.map((commands) => `(${printQuery({ commands })})`).join(' ');
  }
}

export function printCommand(command: ast.Command): string {
  if (command.kind === 'unsupported') return command.source.text;
  return `${commandName(command).replace(' BY', '')} ${printArguments(command)}`.trimEnd();
}

/** `separator` stands between the commands: `'\n| '` gives each a line. */
export function printQuery({ commands, settings }: ast.Query, separator = ' | '): string {
  const statements = settings?.statements.map(({ text }) => `SET ${text}; `) ?? [];
  return statements.join('') + commands.map(printCommand).join(separator);
}

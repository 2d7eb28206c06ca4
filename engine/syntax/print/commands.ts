import { printDouble } from '../../types/index.ts';
import type * as ast from '../ast.ts';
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
        list(command.indices, printWord) +
        clause(
          'METADATA',
          list(command.metadata, ({ name }) => name),
        )
      );
    case 'show info':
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
    case 'enrich':
      return printEnrich(command);
    case 'lookup join':
      return `${printWord(command.index.name)} ON ${list(command.on, printExpression)}`;
    case 'fork':
      return command.branches.map((commands) => `(${printQuery({ commands })})`).join(' ');
  }
}

export function printCommand(command: ast.Command): string {
  if (command.kind === 'unsupported') return command.source.text;
  return `${command.kind.toUpperCase()} ${printArguments(command)}`.trimEnd();
}

/** `separator` stands between the commands: `'\n| '` gives each a line. */
export function printQuery({ commands }: ast.Query, separator = ' | '): string {
  return commands.map(printCommand).join(separator);
}

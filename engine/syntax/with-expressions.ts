import type { Command, Expression, Name } from './ast.ts';

/** A copy in which `change` has replaced what `expressionsOf` gives. Where only a name may stand, only a name is taken. */
export function withExpressions(command: Command, change: (expression: Expression) => Expression): Command {
  const changeValue = <T extends { value: Expression }>(holder: T): T => ({ ...holder, value: change(holder.value) });
  const changeName = (name: Name): Name => {
    const changed = change(name);
    return changed.kind === 'name' ? changed : name;
  };
  switch (command.kind) {
    case 'row':
    case 'eval':
      return { ...command, fields: command.fields.map(changeValue) };
    case 'where':
      return { ...command, condition: change(command.condition) };
    case 'sort':
      return { ...command, keys: command.keys.map(changeValue) };
    case 'stats':
    case 'inline stats': {
      const by = command.by.map(changeValue);
      const aggregates = command.aggregates.map((it) => ({ ...changeValue(it), where: it.where && change(it.where) }));
      return { ...command, by, aggregates };
    }
    case 'dissect':
    case 'grok':
    case 'parse':
      return { ...command, input: change(command.input) };
    case 'keep':
    case 'drop':
      return { ...command, columns: command.columns.map((it) => (it.kind === 'name' ? changeName(it) : it)) };
    case 'rename':
      return { ...command, renamings: command.renamings.map((it) => ({ ...it, from: changeName(it.from) })) };
    case 'mv_expand':
      return { ...command, column: changeName(command.column) };
    case 'enrich':
      return { ...command, on: command.on && changeName(command.on) };
    case 'lookup join':
      return { ...command, on: command.on.map(changeName), condition: command.condition && change(command.condition) };
    case 'limit by':
      return { ...command, keys: command.keys.map(change) };
    case 'fuse':
      return {
        ...command,
        score: changeName(command.score),
        group: changeName(command.group),
        keys: command.keys.map(changeName),
      };
    case 'mmr':
      return { ...command, query: command.query && change(command.query), field: changeName(command.field) };
    case 'fork':
      return { ...command, branches: command.branches.map((all) => all.map((it) => withExpressions(it, change))) };
    case 'from':
    case 'show info':
    case 'metrics_info':
    case 'ts_info':
    case 'limit':
    case 'sample':
    case 'unsupported':
      return command;
  }
}

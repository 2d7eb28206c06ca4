import { parsingError, ValueFailure } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { zoneIn } from '../../types/index.ts';
import type { Settings } from '../ast.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { identifierOf } from './names.ts';

function settingOf({ source, name: token, value: node }: tree.Assignment, context: Context): Partial<Settings> {
  const name = identifierOf(token, context);
  const given = node.kind === 'map' ? undefined : buildExpression(node, context);
  const value = given?.kind === 'literal' ? given.value : undefined;
  const refuse = (problem: string): never => {
    throw parsingError(source, `Error validating setting [${name}]: ${problem}`);
  };
  const text = (): string => {
    if (typeof value === 'string') return value;
    throw parsingError(source, `Setting [${name}] must be of type KEYWORD`);
  };
  if (name === 'time_zone' && dialectHas(context.dialect, 'time_zone')) {
    try {
      zoneIn({ timeZone: text() });
      return { timeZone: text() };
    } catch (error) {
      if (error instanceof ValueFailure) return refuse(`Invalid time zone [${text()}]`);
      throw error;
    }
  }
  if (name === 'unmapped_fields') {
    const mode = text().toLowerCase();
    if (mode === 'default') return { unmappedFields: undefined };
    if (mode === 'nullify' || (mode === 'load' && dialectHas(context.dialect, 'unmapped_fields_load')))
      return { unmappedFields: mode };
    return refuse(`Invalid unmapped_fields resolution [${text()}], must be one of [DEFAULT, NULLIFY, LOAD]`);
  }
  if (!['approximation', 'column_metadata', 'project_routing'].includes(name))
    throw parsingError(source, `Unknown setting [${name}]`);
  return value === false ? {} : { unsupported: `the setting [${name}]` };
}

/** Of two statements for one setting, the last counts. */
export function buildSettings(nodes: readonly tree.Assignment[], context: Context): Settings {
  const settings: Settings = { statements: nodes.map(({ source }) => source) };
  return nodes.reduce((all, node) => ({ ...all, ...settingOf(node, context) }), settings);
}

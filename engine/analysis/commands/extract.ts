import { dialectHas } from '../../dialect/index.ts';
import type { ast } from '../../syntax/index.ts';
import { STRINGS } from '../../types/index.ts';
import { upperName, type Analysis } from '../analysis.ts';
import { refuseSpecialFunctions } from '../placement.ts';
import { resolveExpression } from '../resolve-expression.ts';

/** DISSECT, GROK, and the commands that take a text apart in a fixed way. */
export function analyzeExtract(analysis: Analysis, command: ast.Dissect | ast.Grok | ast.Parse): void {
  const input = resolveExpression(analysis, command.input);
  if (!input) return;
  const takesNull = dialectHas(analysis.context.dialect, 'extract_from_null');
  const isAddress = command.kind === 'parse' && command.name === 'ip_location' && input.type === 'ip';
  if (!STRINGS.includes(input.type) && !isAddress && !input.isUntyped && !(takesNull && input.type === 'null')) {
    const found = `found expression [${input.source.text}] type [${upperName(input.type)}]`;
    const name = command.kind === 'parse' ? command.name.toUpperCase() : command.kind === 'grok' ? 'Grok' : 'Dissect';
    analysis.refuse(input.source, `${name} only supports KEYWORD or TEXT values, ${found}`);
  }
  refuseSpecialFunctions(analysis, input);
  const columns = command.captures.map(({ name, type }) => analysis.newColumn(name, type));
  analysis.add(columns);
  analysis.push({ kind: 'extract', source: command.source, command, input, columns });
}

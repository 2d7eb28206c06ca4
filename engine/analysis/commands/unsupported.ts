import { unsupported } from '../../common/index.ts';
import type { ast } from '../../syntax/index.ts';
import { STRINGS } from '../../types/index.ts';
import type { Analysis } from '../analysis.ts';
import { resolveExpression } from '../resolve-expression.ts';
import { takeOnTrust } from '../untyped.ts';

/** Checks what a command reads and adds what it makes, so that the rest of the query can be checked too. */
export function analyzeUnsupported(analysis: Analysis, { name, source, reads, captures }: ast.Unsupported): void {
  const error = unsupported(`command [${name}]`);
  const { findings } = analysis.options;
  const isSource = !analysis.scope.node;
  if (isSource && !findings) throw error;
  const [first] = reads.map((written) => resolveExpression(analysis, written));
  if (name === 'COMPLETION' && first && first.type !== 'null' && !STRINGS.includes(first.type))
    analysis.refuse(first.source, `prompt must be of type [text] but is [${first.type}]`);
  analysis.add(captures.map((capture) => analysis.newColumn(capture.name, capture.type)));
  if (isSource) takeOnTrust(analysis);
  findings?.unsupported.push({ source, message: error.message });
  analysis.push({ kind: 'unanalysed', source, reason: error.message });
}

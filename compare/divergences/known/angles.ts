import type { ast } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { nameOf, sitesNamed } from '../sites.ts';

/** That of a union type is made as the field is loaded, and so counts as a field. */
function isConversion(node: ast.Expression): boolean {
  return ['::', 'to_double'].includes(nameOf(node) ?? '');
}

export const angleOfField: Misreading = {
  id: 'angle-of-field',
  summary: '`TO_DEGREES` and `TO_RADIANS` leave a `double` field as it is.',
  versions: ['8.16', '8.19'],
  workaround: 'Write `TO_DEGREES(x + 0)`.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 2 | EVAL x = ROUND(TO_DEGREES(tilt)) | KEEP x',
      control: 'FROM known-crates | WHERE id == 2 | EVAL x = ROUND(TO_DEGREES(tilt + 0)) | KEEP x',
      right: [[86]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'to_degrees', 'to_radians')
      .filter(({ inputs }) => inputs.at(-1)?.kind === 'name' && inputs.slice(0, -1).every(isConversion))
      .map(({ node, args: [x] }) => ({ node, becomes: template('COALESCE(x)', node.source, { x }) })),
};

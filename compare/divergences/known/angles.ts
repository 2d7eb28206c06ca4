import type { Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { sitesNamed } from '../sites.ts';

export const angleOfField: Misreading = {
  id: 'angle-of-field',
  summary: '`TO_DEGREES` and `TO_RADIANS` leave a `double` field as it is.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 2 | EVAL x = ROUND(TO_DEGREES(tilt)) | KEEP x',
      control: 'FROM known-crates | WHERE id == 2 | EVAL x = ROUND(TO_DEGREES(tilt + 0)) | KEEP x',
      right: [[86]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'to_degrees', 'to_radians')
      .filter(({ inputs }) => inputs.length === 1 && inputs[0].kind === 'name')
      .map(({ node, args: [x] }) => ({ node, becomes: template('COALESCE(x)', node.source, { x }) })),
};

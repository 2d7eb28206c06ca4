import { descendantsOf, expressionsOf } from '../../../engine/index.ts';
import type { Crash } from '../divergence.ts';
import { isConversion, type Suspect } from '../sites.ts';

function hasJoin({ commands }: Suspect): boolean {
  return commands.some(({ kind }) => kind === 'lookup join');
}

export const joinOnNull: Crash = {
  id: 'join-on-null',
  summary:
    '`LOOKUP JOIN` fails with a server error if the planner can tell that its key is null, and it adds two columns of one type.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | EVAL dock = null::keyword | LOOKUP JOIN known-docks ON dock | KEEP cranes, gates',
      control:
        'FROM known-crates | EVAL dock = CASE(id > 9, dock) | LOOKUP JOIN known-docks ON dock | KEEP cranes, gates',
      right: [
        [null, null],
        [null, null],
      ],
    },
  ],
  explains: ({ reason }, suspect) => {
    const { commands, constants } = suspect;
    const values = commands.flatMap(expressionsOf).flatMap((it) => descendantsOf(it));
    return (
      /optimized incorrectly due to missing references/.test(reason) &&
      hasJoin(suspect) &&
      values.some((it) => constants.of(it)?.value === null)
    );
  },
};

export const unionAfterJoin: Crash = {
  id: 'union-after-join',
  summary:
    '`STATS` of two computed values, one of them a converted union type, fails with a server error after a `DROP` or a `RENAME` and a `LOOKUP JOIN`.',
  versions: ['8.19', '8.19'],
  workaround: 'Drop and rename columns after the conversion.',
  reproductions: [
    {
      query:
        'FROM known-crates, known-places | DROP fill | LOOKUP JOIN known-docks ON dock | STATS a = SUM(kg::long), b = MAX(ABS(id))',
      control:
        'FROM known-crates, known-places | LOOKUP JOIN known-docks ON dock | STATS a = SUM(kg::long), b = MAX(ABS(id))',
      right: [[47n, 2]],
    },
  ],
  explains: ({ reason }, suspect) =>
    reason === 'Potential cycle detected' && hasJoin(suspect) && suspect.sites.some(({ node }) => isConversion(node)),
};

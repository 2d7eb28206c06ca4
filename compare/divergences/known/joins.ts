import { descendantsOf, expressionsOf, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { alwaysNull } from '../edits.ts';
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

export const nullUnionAfterJoin: Misreading = {
  id: 'null-union-after-join',
  symptomOf: 'union-after-expand',
  summary: 'If a `LOOKUP JOIN` follows the `MV_EXPAND`, the conversion gives null in every row.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query:
        'FROM known-crates, known-places | RENAME id AS i | MV_EXPAND i | LOOKUP JOIN known-docks ON dock | EVAL x = kg::long | KEEP x',
      control:
        'FROM known-crates, known-places | MV_EXPAND id | LOOKUP JOIN known-docks ON dock | EVAL x = kg::long | KEEP x',
      right: [[12n], [30n], [5n], [null]],
    },
  ],
  edits: ({ commands, sites, indices }) => {
    const isUnion = (node: ast.Expression): boolean =>
      node.kind === 'name' && new Set(indices.flatMap(({ fields }) => fields.get(node.name)?.type ?? [])).size > 1;
    const kindsBefore = (command: ast.Command): string =>
      commands
        .slice(0, commands.indexOf(command))
        .map(({ kind }) => kind)
        .join();
    return sites
      .filter(({ node, args }) => isConversion(node) && isUnion(args[0]))
      .filter(({ command }) => /(drop|keep|rename).*mv_expand.*lookup join/.test(kindsBefore(command)))
      .map(alwaysNull);
  },
};

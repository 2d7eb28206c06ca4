import type { ast, Source } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { sitesNamed, type Suspect } from '../sites.ts';

/** The places that a column came through, back to the field. */
function earlierPlaces(node: ast.Expression, { meanings }: Suspect): Source[] {
  const places = [];
  for (let at: ast.Expression | undefined = meanings.get(node); at;) {
    places.push(at.source);
    at = at.kind === 'cast' ? at.value : at.kind === 'call' && at.args.length === 1 ? at.args[0] : meanings.get(at);
  }
  return places;
}

export const warningAtOrigin: Misreading = {
  id: 'warning-at-origin',
  summary:
    'If the condition of a `CASE` is a renamed or copied multivalue, the warning names where that came from, or the `FROM`, in place of the condition.',
  versions: ['8.16', '8.19'],
  workaround: 'Use the field under its own name.',
  reproductions: [
    {
      query: 'FROM known-crates | RENAME checks AS c | EVAL x = CASE(c, 1) | KEEP x',
      control: 'FROM known-crates | EVAL x = CASE(checks, 1) | KEEP x',
      right: [[null], [null]],
    },
  ],
  edits: (suspect) =>
    sitesNamed(suspect.sites, 'case')
      .flatMap(({ args }) => args.filter((it, at) => at % 2 === 0 && at < args.length - 1 && suspect.meanings.has(it)))
      .flatMap((node) =>
        [...earlierPlaces(node, suspect), suspect.commands[0].source].map((source) => ({
          node,
          becomes: { ...node, source },
        })),
      ),
};

export const warningAtOperand: Misreading = {
  id: 'warning-at-operand',
  summary:
    'A warning quotes the operand in place of the comparison if the planner has rewritten that, as it does `f(x) == false` and `x IN (1, 1) OR y`.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | EVAL x = labels IN ("a", "a") OR sealed | KEEP x',
      control: 'FROM known-crates | EVAL x = labels == "a" OR sealed | KEEP x',
      right: [[true], [false]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, '==', '!=', 'in').flatMap(({ node, args }) => {
      const variables = args.filter((it) => !constants.of(it));
      return variables.length === 1 ? { node, becomes: { ...node, source: variables[0].source } } : [];
    }),
};

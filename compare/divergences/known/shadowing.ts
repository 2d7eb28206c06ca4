import { descendantsOf, nameOfField, type ast } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import type { Edit } from '../edits.ts';

export const shadowedTooLate: Misreading = {
  id: 'shadowed-too-late',
  summary:
    'In `EVAL a = …, b = a + 1`, `b` is computed from the old `a` if the new one needs an implicit cast, as of a string to a date.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | EVAL kg = LEAST(tilt, kg) > 1, copy = kg | KEEP copy',
      control: 'FROM known-crates | EVAL kg = LEAST(tilt, kg) > 1 | EVAL copy = kg | KEEP copy',
      right: [[false], [true]],
    },
  ],
  edits: ({ commands }) =>
    commands.flatMap((command, i) => (command.kind === 'eval' ? computedEarly(command, commands[i - 1]) : [])),
};

/** Computes each field that reads an earlier one in a command of its own, ahead of the EVAL. */
function computedEarly(command: Extract<ast.Command, { kind: 'eval' }>, previous: ast.Command): Edit[] {
  return command.fields.flatMap((field, i) => {
    const earlier = command.fields.slice(0, i).map(nameOfField);
    if (!descendantsOf(field.value).some((it) => it.kind === 'name' && earlier.includes(it.name))) return [];
    const becomes: ast.Name = { kind: 'name', name: nameOfField(field), source: field.source };
    const inserts = [{ ...command, fields: [structuredClone(field)] }];
    return [{ node: field.value, becomes, after: previous, inserts }];
  });
}

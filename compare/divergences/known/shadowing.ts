import { descendantsOf, nameOfField, type ast } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import type { Edit } from '../edits.ts';

export const shadowedTooLate: Misreading = {
  id: 'shadowed-too-late',
  summary:
    'In `EVAL a = …, b = a + 1`, `b` takes the value and the type of the old `a` if the new one needs an implicit cast, as of a string to a date.',
  versions: ['8.19', '8.19'],
  workaround: 'Set `b` in an `EVAL` of its own.',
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

export const typeOfShadowed: Crash = {
  id: 'type-of-shadowed',
  symptomOf: 'shadowed-too-late',
  summary:
    'In `EVAL a = …, b = a`, `b` has the type of the old `a` if the new one needs an implicit cast. A later command may refuse it for that.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | EVAL kg = packed > "2020", copy = kg | EVAL x = NOT copy | KEEP x',
      control: 'FROM known-crates | EVAL kg = packed > "2020" | EVAL copy = kg | EVAL x = NOT copy | KEEP x',
      right: [[false], [null]],
    },
  ],
  explains: ({ type, reason }, { commands }, right) =>
    type === 'verification_exception' &&
    right.ok &&
    commands
      .flatMap((command) => (command.kind === 'eval' ? readingEarlier(command) : []))
      .some((field) => reason.includes(`found value [${nameOfField(field)}]`)),
};

type Eval = Extract<ast.Command, { kind: 'eval' }>;

function readingEarlier({ fields }: Eval): ast.Field[] {
  return fields.filter((field, i) => {
    const earlier = fields.slice(0, i).map(nameOfField);
    return descendantsOf(field.value).some((it) => it.kind === 'name' && earlier.includes(it.name));
  });
}

/** Computes each field that reads an earlier one in a command of its own, ahead of the EVAL. */
function computedEarly(command: Eval, previous: ast.Command): Edit[] {
  return readingEarlier(command).map((field) => {
    const becomes: ast.Name = { kind: 'name', name: nameOfField(field), source: field.source };
    const inserts = [{ ...command, fields: [structuredClone(field)] }];
    return { node: field.value, becomes, after: previous, inserts, changesType: true };
  });
}

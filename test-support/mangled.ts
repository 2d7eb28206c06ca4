import fc from 'fast-check';

/** The text after a few edits, each of which cuts a piece out and puts in a piece from elsewhere, or any character. */
export function mangled(text: string): fc.Arbitrary<string> {
  const place = fc.nat(text.length);
  const piece = fc.tuple(place, fc.nat(6)).map(([at, length]) => text.slice(at, at + length));
  const edit = fc.tuple(
    place,
    fc.nat(6),
    fc.oneof(piece, fc.string({ maxLength: 1 }), fc.string({ unit: 'binary', maxLength: 1 })),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce((whole, [at, cut, added]) => whole.slice(0, at) + added + whole.slice(at + cut), text),
    );
}

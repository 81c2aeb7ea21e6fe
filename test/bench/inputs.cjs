// The benchmark's programs and data. They have the size and mix of a typical app's rules, repeated.

const SHARED = `isSignedIn() { auth != null }
isCaller(id) { isSignedIn() && auth.uid == id }
isStaff() { isSignedIn() && prior(root).staff[auth.uid] == true }
type Label extends String { validate() { this.length > 0 && this.length <= 64 } }
type Since extends Number { validate() { this == (prior(this) == null ? now : prior(this)) } }
`;

const shelf = (number) => `type Book${number} {
  validate() { this.keeper == auth.uid || isStaff() }
  keeper: String,
  label: Label,
  since: Since,
  pages: Number | Null,
  marks: Map<Label, Boolean>
}
path /s${number}/{user} {
  read() { isCaller(user) || isStaff() }
  /{book} is Book${number} {
    create() { isCaller(user) }
    update() { isCaller(user) && prior(this.keeper) == user }
    delete() { isStaff() }
  }
}
`;

/** 16 lines for each collection, and 5 more. */
exports.program = (collections) => SHARED + Array.from({ length: collections }, (_, number) => shelf(number)).join('');

/** The same size, but no two collections share the text of a rule, so nothing can be reused. */
exports.programWithoutRepeats = (collections) =>
  SHARED +
  Array.from({ length: collections }, (_, number) =>
    shelf(number)
      .replace(/user|keeper/g, `$&${number}`)
      .replace('{ isStaff() }', `{ now > ${number} }`),
  ).join('');

/** `rules` rules, each inside `depth` pairs of parentheses. */
exports.nested = (depth, rules = 1) =>
  Array.from(
    { length: rules },
    (_, number) => `path /p${number} { read() { ${'('.repeat(depth)}now > ${number}${')'.repeat(depth)} } }\n`,
  ).join('');

exports.NOW = 1_700_000_000_000;
exports.book = () => ({ keeper: 'ann', label: 'A title', since: exports.NOW, pages: 3, marks: { read: true } });
exports.shelfOf = (books) => ({
  s0: { ann: Object.fromEntries(Array.from({ length: books }, (_, number) => [`b${number}`, exports.book()])) },
});

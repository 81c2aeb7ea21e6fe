// The benchmark's programs and data. They have the mix of a typical app's rules.

const SHARED = `isSignedIn() { auth != null }
isCaller(id) { isSignedIn() && auth.uid == id }
isStaff() { isSignedIn() && prior(root).staff[auth.uid] == true }
type Label extends String { validate() { this.length > 0 && this.length <= 64 } }
type Since extends Number { validate() { this == (prior(this) == null ? now : prior(this)) } }
`;

// Every rule names something of its own collection, because real files seldom repeat a rule.
const shelf = (number) => `type Book${number} {
  validate() { this.keeper${number} == auth.uid || isStaff() }
  keeper${number}: String,
  label: Label,
  since: Since,
  pages: Number | Null,
  marks: Map<Label, Boolean>
}
path /s${number}/{user${number}} {
  read() { isCaller(user${number}) || isStaff() }
  /{book} is Book${number} {
    create() { isCaller(user${number}) }
    update() { isCaller(user${number}) && prior(this.keeper${number}) == user${number} }
    delete() { isStaff() && now > ${number} }
  }
}
`;

/** 16 lines for each collection, and 5 more. */
exports.program = (collections) => SHARED + Array.from({ length: collections }, (_, number) => shelf(number)).join('');

/** `rules` rules, each inside `depth` pairs of parentheses. */
exports.nested = (depth, rules = 1) =>
  Array.from(
    { length: rules },
    (_, number) => `path /p${number} { read() { ${'('.repeat(depth)}now > ${number}${')'.repeat(depth)} } }\n`,
  ).join('');

exports.NOW = 1_700_000_000_000;
exports.book = () => ({ keeper0: 'ann', label: 'A title', since: exports.NOW, pages: 3, marks: { read: true } });
exports.shelfOf = (books) => ({
  s0: { ann: Object.fromEntries(Array.from({ length: books }, (_, number) => [`b${number}`, exports.book()])) },
});

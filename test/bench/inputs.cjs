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

const SEATS = [1, 2, 3, 4];

// One long rule says who may do what, and the fields below it add tests of their own.
function table(number) {
  const holder = (time, seat) => `${time}.child('seats${number}/${seat}/uid').val()`;
  const moves = SEATS.map((seat) => {
    const others = SEATS.filter((other) => other !== seat).map(
      (other) => `(${holder('newData', other)} == ${holder('data', other)} || ${holder('data', other)} == auth.uid)`,
    );
    return `(${holder('newData', seat)} == auth.uid && ${others.join(' && ')})`;
  });
  const field = (name) => [
    name,
    { '.validate': `newData.val() == data.val() || newData.isNumber() && ${holder('data.parent()', 1)} == auth.uid` },
  ];
  return {
    '.read': `auth != null && (${SEATS.map((seat) => `${holder('data', seat)} == auth.uid`).join(' || ')})`,
    '.write': `auth != null && (!data.exists() || ${moves.join(' || ')})`,
    '.validate': "newData.hasChildren(['turn', 'round'])",
    ...Object.fromEntries(['turn', 'round', 'seed', 'clock', 'score'].map(field)),
  };
}

/** JSON rules for this many kinds of game, as people write them by hand. */
exports.game = (kinds) => {
  const games = Array.from({ length: kinds }, (_, number) => [`game${number}`, { $table: table(number) }]);
  return JSON.stringify({ rules: Object.fromEntries(games) }, null, 2);
};

/** A rule that multiplies out to 2^`pairs` alternatives. */
exports.exploding = (pairs) => {
  const either = (_, number) => `(data.child('a${number}').val() == auth.uid || auth.token.b${number} == true)`;
  const rule = Array.from({ length: pairs }, either).join(' && ');
  return JSON.stringify({ rules: { $id: { '.read': rule, '.write': rule, '.validate': rule } } });
};

exports.NOW = 1_700_000_000_000;
exports.book = () => ({ keeper0: 'ann', label: 'A title', since: exports.NOW, pages: 3, marks: { read: true } });
exports.shelfOf = (books) => ({
  s0: { ann: Object.fromEntries(Array.from({ length: books }, (_, number) => [`b${number}`, exports.book()])) },
});

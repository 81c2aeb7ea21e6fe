// What the editor says about the words of the language. Those of standard.bolt have their own comments.

export interface BuiltIn {
  /** How it is written, with its parameters. */
  readonly label: string;
  readonly text: string;
}

function table(...rows: (readonly [label: string, text: string])[]): ReadonlyMap<string, BuiltIn> {
  return new Map(rows.map(([label, text]) => [label.replace(/[(<].*/, ''), { label, text }]));
}

const WHEN = 'as stored in `read()`, and as it would become in the other rules.';

export const BUILT_IN_VALUES = table(
  ['this', `The data at the rule's place, or in a method the value that it is called on: ${WHEN}`],
  ['root', `The whole database: ${WHEN}`],
  ['prior(value)', 'The value with `this` and `root` as they were before the write.'],
  ['key()', "The key of the rule's place. `key().parent()` is the key above it."],
  ['auth', 'The caller, with `uid`, `provider` and the claims in `token`. It is null for a caller who is signed out.'],
  ['now', "The server's time, in milliseconds since 1970."],
  ['query', 'The order, bounds and limits that a read asks for.'],
  ['data', "Firebase's name for the data at the rule's own place, before the write."],
  ['newData', "Firebase's name for the data at the rule's own place, as it would become. `read()` cannot use it."],
);

export const BUILT_IN_TYPES = table(
  ['String', 'Any string.'],
  ['Number', 'Any number, whole or not.'],
  ['Boolean', '`true` or `false`.'],
  ['Object', 'Anything that has children.'],
  ['Any', 'Any value. A property of this type must still be present.'],
  ['Null', 'No value. `T | Null` may be left out.'],
  [
    'Map<Key, Value>',
    'Any number of values, or none. The key type is `String`, a type that extends it, or string literals. `T[]` is `Map<String, T>`.',
  ],
  ['OneOf<A, B, ...>', 'A value of one of these types, and never a mixture of their fields.'],
);

export const BUILT_IN_METHODS = table(
  ['includes(part)', 'Whether the string has this part.'],
  ['startsWith(prefix)', 'Whether the string starts with this prefix.'],
  ['endsWith(suffix)', 'Whether the string ends with this suffix.'],
  ['replace(old, new)', 'The string with every occurrence of `old` replaced.'],
  ['toLowerCase()', 'The string in lower case.'],
  ['toUpperCase()', 'The string in upper case.'],
  ['test(pattern)', 'Whether the pattern matches a part of the string. Write `/^...$/` to match all of it.'],
  ['contains(part)', "Firebase's name for `includes()`."],
  ['beginsWith(prefix)', "Firebase's name for `startsWith()`."],
  ['matches(pattern)', "Firebase's name for `test()`."],
  ['val()', 'The stored value. A reference gives it without this call too.'],
  ['child(path)', 'The data at this key or path below. It is the same as `[path]`.'],
  ['parent()', 'The data one level up, or after `key()` the key one level up. It fails at the root.'],
  ['exists()', 'Whether anything is stored here.'],
  ['hasChild(path)', 'Whether anything is stored at this key or path below.'],
  ['hasChildren(keys)', 'Whether every key in the list is present. Without a list, whether there is any child.'],
  ['getPriority()', 'The priority of the data: a number, a string or null.'],
  ['isString()', 'Whether a string is stored here.'],
  ['isNumber()', 'Whether a number is stored here.'],
  ['isBoolean()', 'Whether `true` or `false` is stored here.'],
  ['every(test)', 'Whether the test holds for every item of a constant list.'],
  ['some(test)', 'Whether the test holds for at least one item of a constant list.'],
);

export const BUILT_IN_FIELDS = table(
  ['length', 'The length of a string. It does not count children.'],
  ['auth.uid', "The caller's user id. It is null for a caller who is signed out."],
  ['auth.provider', 'How the caller signed in, such as `"password"` or `"anonymous"`.'],
  ['auth.token', "The claims of the caller's ID token, custom ones included. A missing claim is null."],
  ['auth.token.email', "The account's email address. Trust it only together with `email_verified`."],
  ['auth.token.email_verified', 'Whether the caller has shown that the email address is theirs.'],
  ['auth.token.phone_number', "The account's phone number, if it has one."],
  ['auth.token.name', 'The display name, which the user can choose freely.'],
  ['auth.token.sub', "The caller's user id."],
  ['auth.token.firebase', 'What Firebase Authentication records about the sign-in.'],
  ['auth.token.firebase.identities', "The account's identifiers, as a list for each provider."],
  ['auth.token.firebase.sign_in_provider', 'The provider that this token came from, such as `"google.com"`.'],
  ['auth.token.firebase.tenant', "The id of the account's tenant, if it has one."],
  ['query.orderByChild', 'The child that the read is ordered by, or null. Compare it with a fixed string or null.'],
  ['query.orderByKey', 'Whether the read is ordered by key.'],
  ['query.orderByValue', 'Whether the read is ordered by value.'],
  ['query.orderByPriority', 'Whether the read is ordered by priority.'],
  ['query.startAt', 'The value at which the read starts, or null.'],
  ['query.endAt', 'The value at which the read ends, or null.'],
  ['query.endBefore', 'The value before which the read ends, or null.'],
  ['query.equalTo', 'The one value that the read asks for, or null.'],
  ['query.limitToFirst', 'How many children the read takes from the start, or null.'],
  ['query.limitToLast', 'How many children the read takes from the end, or null.'],
);

export const RULES = table(
  ['read()', 'Who may read this place and everything below it. A rule further down cannot take that back.'],
  ['write()', 'Who may write this place and everything below it. A rule further down cannot take that back.'],
  ['create()', 'Who may write here when nothing is stored yet.'],
  ['update()', 'Who may replace a stored value with another.'],
  ['delete()', 'Who may remove a stored value.'],
  ['validate()', 'What a value must be like to be stored here. It is not checked when the value is removed.'],
  ['index()', 'The children that queries may order by.'],
);

export const KEYWORDS = table(
  ['path', 'Gives a place in the database a type, rules, or both. `{name}` matches any key.'],
  ['is', 'Gives the path a type, which whatever is stored there must have.'],
  ['type', 'Defines a type: its properties, rules and methods, or with `=` another name for a type.'],
  ['extends', 'Gives the type all the properties, rules and methods of its bases.'],
  ['override', 'Replaces the inherited type of a property. Without it, both types must hold.'],
  ['readonly', 'While its object exists, the property cannot change, appear or go.'],
  ['const', 'Names a number, string, boolean, pattern or list that is known when compiling.'],
  ['import', 'Adds the definitions and paths of another file. Its path is relative to this file.'],
  ['never', 'Starts a promise about what the rules must not allow. It adds no rule: `check` proves it.'],
  ['in', 'Whether the value is in a constant list, or is one of the values of a type made of literals.'],
  ['null', 'No value: nothing is stored, or the claim is missing.'],
  ['true', 'As a rule, it always holds. As a type, it admits only this value.'],
  ['false', 'As a rule, it never holds. As a type, it admits only this value.'],
  ['function', 'An older spelling: `function f(x) { return e; }` is `f(x) { e }`.'],
  ['return', 'An older spelling: `{ return e; }` is `{ e }`.'],
  ['and', 'An older spelling of `&&`.'],
  ['or', 'An older spelling of `||`.'],
);

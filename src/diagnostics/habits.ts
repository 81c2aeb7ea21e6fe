// Answers to what people bring from JavaScript, TypeScript and Firestore. They only word errors, and never cause one.

export type Dialect = 'bolt' | 'json';

/** What it answers, the answer, and the answer for JSON rules if that differs. */
type Habit = readonly [RegExp, string, (string | undefined)?];

export const NO_COUNTING =
  'Rules cannot count children. Keep the count in a child of its own, or allow only a fixed set of keys. A string has `.length`.';
export const NO_PATHS =
  'A path is not a value. Start from the root: `root.users[auth.uid]`, or in JSON rules `root.child("users").child(auth.uid)`.';
const TIME = 'For the time of the request, in milliseconds, write `now`. A day is `86400000`.';
const TYPE_TEST = 'Test a stored value with `.isString()`, `.isNumber()` or `.isBoolean()`.';
const NO_LOOPS: Habit = [
  /^(for|while|forEach|map|filter|reduce|every|some|all|hasOnly)$/,
  'Rules cannot loop over stored data. Give the entries a type instead, as in `Item[]`.',
  'Rules cannot loop over stored data. A `.validate` under a wildcard such as `$key` checks each entry.',
];
const CONVERSION: Habit = [
  /^(Number|String|Boolean|parseInt|parseFloat|int|float|string|toString|toFixed)$/,
  `Rules cannot turn a string into a number; \`n + ""\` goes the other way. ${TYPE_TEST}`,
];
const ARITHMETIC: Habit = [
  /^(Math|math|abs|floor|ceil|round|min|max|pow|isInteger)$/,
  'Rules have only `+ - * / %`. A whole number has `x % 1 == 0`, and `?:` chooses: `(x < 0 ? -x : x)`.',
];
const COUNTING: Habit = [/^(size|len|count|numChildren|(get)?[cC]hildrenCount|keys|values)$/, NO_COUNTING];

/** Variables and functions. */
const NAMES: readonly Habit[] = [
  [
    /^request$/,
    "That is Firestore's. Write `auth` for `request.auth`, `now` for `request.time`, and `this` for `request.resource.data`.",
    "That is Firestore's. Write `auth` for `request.auth`, `now` for `request.time`, and `newData` for `request.resource.data`.",
  ],
  [
    /^resource$/,
    "That is Firestore's. The stored value is `prior(this)`, or in a read rule just `this`.",
    "That is Firestore's. The stored value is `data`, as in `data.child('owner').val()`.",
  ],
  [
    /^(get|exists)$/,
    "That is Firestore's. Look up stored data from the root, as in `prior(root).users[auth.uid] != null`.",
    "That is Firestore's. Look up stored data from the root, as in `root.child('users').child(auth.uid).exists()`.",
  ],
  [
    /^(get|exists)After$/,
    "That is Firestore's. In a write, `root` is the data after it, as in `root.users[auth.uid] != null`.",
    "That is Firestore's. For other data after the write, climb from `newData` with `.parent()`.",
  ],
  [/^(undefined|nil|None)$/, 'What is absent is `null`.'],
  [/^(Date|Timestamp|timestamp|duration|ServerValue|serverTimestamp)$/, TIME],
  [/^(firebase|currentUser|getAuth)$/, 'The caller is `auth`: null if signed out, or else with `uid` and `token`.'],
  [/^(Object|Array)$/, 'Rules cannot list or count children. `.hasChildren()` says whether a stored value has any.'],
  [/^(typeof|isNaN)$/, TYPE_TEST],
  [/^RegExp$/, 'A pattern is fixed, and stands between slashes: `/^[a-z]+$/`.'],
  [/^(console|debug)$/, 'Rules cannot log. `rules-compile explain` shows why a request is allowed or denied.'],
  [/^if$/, 'Choose with `condition ? a : b`.'],
  [/^(this|prior)$/, 'Use it in a rule.', "That is Bolt's. The value is `data` before a write and `newData` after it."],
  ARITHMETIC,
  CONVERSION,
  COUNTING,
];

const METHODS: readonly Habit[] = [
  [/^trim(Start|End)?$/, 'Rules cannot trim. Refuse spaces at the ends with a pattern: `/^[^ ](.*[^ ])?$/`.'],
  [
    /^(split|slice|substr|substring|charAt|at|match|search)$/,
    'Rules cannot take a string apart. Test it with `.matches(/pattern/)`, `.beginsWith()` or `.endsWith()`.',
  ],
  [
    /^(indexOf|find|has|hasAny|hasOwnProperty)$/,
    'Rules cannot search children. Store the items as keys, and test `.hasChild(key)`. A string has `.contains()`.',
  ],
  [/^hasAll$/, 'To require children, write `.hasChildren(["a", "b"])`.'],
  [/^get$/, 'Reach a child with `.child(key)`.'],
  [/^(diff|affectedKeys)$/, 'Compare each field with its value before the write.'],
  [/^(equals|isEqual)$/, 'Compare with `==`.'],
  [/^(isEmpty|isNull)$/, 'What is absent or has no children is `null`. An empty string is `""`.'],
  [/^includes$/, 'Write `contains()`.'],
  [/^startsWith$/, 'Write `beginsWith()`.'],
  [/^test$/, 'Write `matches()`.'],
  [/^lower$/, 'Write `toLowerCase()`.'],
  [/^upper$/, 'Write `toUpperCase()`.'],
  [/^replaceAll$/, 'Write `replace()`, which replaces every occurrence.'],
  [/^concat$/, 'Join strings with `+`.'],
  [/^(getTime|toMillis|toDate)$/, 'A time is already a number of milliseconds, like `now`.'],
  ARITHMETIC,
  CONVERSION,
  COUNTING,
  NO_LOOPS,
];

/** In these patterns `¦` is where the parser stopped. */
const EXPRESSIONS: readonly Habit[] = [
  [
    /\?¦\.|¦\?\./,
    'There is no `?.`: write a plain dot. A field of what is absent is null, so test `auth != null` first.',
  ],
  [/¦!\./, 'Remove the `!`. A field of what is absent is null.'],
  [/\btypeof\s+¦|¦(instanceof|is)\s+\w/, TYPE_TEST],
  [/¦as\s/, 'There are no casts. Remove the `as` and its type.'],
  [/\bnew\s+¦Date\b/, TIME],
  [/\bnot\s+¦/, 'Negate with `!`, as in `!(a == b)`.'],
  [/<¦>/, 'For "not equal", write `!=`.'],
  [/\*¦\*|¦(\^|~|[&|]\s*\d)|<¦<|>¦>/, 'Rules have no powers or bit operators, only `+ - * / %`.'],
  [/([{;]|^)\s*(if|switch)(\s*\(.*\))?\s*¦/, 'A rule is one expression. Choose with `condition ? a : b`.'],
  [/([{;]|^)\s*(for|while)\s*\(.*¦/, NO_LOOPS[1], NO_LOOPS[2]],
  [
    /\b(let|const|var)\s+¦\w+\s*=/,
    'A body has no variables. Name the value with a function, as in `myName() { auth.token.name }`.',
    'A rule has no variables. Repeat the expression.',
  ],
  [/[=(]\s*¦\{/, 'Rules have no object values. Compare the fields one by one; an empty object is stored as `null`.'],
  [/(^|[\s(!])\/\w+\/[\w/]*¦[${]|(^|[\s(!])¦\/\w+\s/, NO_PATHS],
  [/¦`/, 'There are no strings in backticks. Use straight quotes, and join strings with `+`.'],
];

const JSON_EXPRESSIONS: readonly Habit[] = [
  [/\breturn\s+¦|¦;/, 'A rule is one expression, with no `return` and no `;`.'],
  [/\ballow\s+¦/, "That is Firestore's. A rule is only the condition, as in `auth != null`."],
  [/¦(and|or|&|\|)\s/, 'Join conditions with `&&` or `||`.'],
  [/¦in\s/, 'JSON rules have no `in`. Test a key with `.hasChild(key)`, or join comparisons with `||`.'],
];

const STATEMENTS: readonly Habit[] = [
  [/¦match\s+\//, "That is Firestore's. Write `path` for `match`, as in `path /users/{uid} { ... }`."],
  [
    /¦allow\s+\w/,
    "That is Firestore's. Write each rule as a method: `read() { auth != null }`, and likewise `write()`, `create()`, `update()` or `delete()`.",
  ],
  [/¦(interface|class)\s+\w/, 'Write `type`, as in `type Post { title: String }`.'],
  [/\btype\s+\w+\s+¦is\s/, 'A type has `extends` where a path has `is`: `type Name extends String;`.'],
  [/\w\(\s*\w+\s*¦[:=]|\)\s*¦:/, 'A function has no types or default values: `isUser(uid) { auth.uid == uid }`.'],
  [/¦enum\s+\w/, 'Write a union, as in `type Role = "owner" | "viewer";`.'],
  [/¦export\s+\w/, 'Remove `export`. An import brings in the whole file.'],
  [/\bimport\s+¦[{*\w]/, 'An import brings in the whole file: `import "./users.bolt";`.'],
  [/¦(let|var)\s+\w/, 'Write `const`, at the top level, as in `const LIMIT = 140;`.'],
  [/\bconst\s.*¦=>/, 'Define a function as `isUser(uid) { auth.uid == uid }`.'],
  [/¦\[\w+\s*:/, 'For any key, write a wildcard property: `{key}: String`.'],
  [/(\btype\s[^{]*|[:\s]is\s+\w+\s*|\w:\s*[A-Z]\w*\s*)¦&(?!&)/, 'To combine types, write `type C extends A, B;`.'],
  [/¦["']?\.(read|write|validate)\b/, 'That is JSON. In Bolt a rule is a method: `read() { auth != null }`.'],
];

const SYNTAX = { statement: STATEMENTS, expression: EXPRESSIONS, json: [...EXPRESSIONS, ...JSON_EXPRESSIONS] };

function answer(habits: readonly Habit[], text: string, dialect: Dialect): string | undefined {
  const found = habits.find(([pattern]) => pattern.test(text));
  return (dialect === 'json' ? found?.[2] : undefined) ?? found?.[1];
}

export function nameHabit(name: string, dialect: Dialect): string | undefined {
  return answer(NAMES, name, dialect);
}

export function methodHabit(name: string, dialect: Dialect): string | undefined {
  return answer(METHODS, name, dialect);
}

/** The answer to a syntax error at `offset`, judged by its line. */
export function syntaxHabit(text: string, offset: number, within: keyof typeof SYNTAX): string | undefined {
  const before = text.slice(Math.max(0, offset - 100), offset).replace(/^.*[\r\n]/s, '');
  return answer(SYNTAX[within], `${before}¦${text.slice(offset, offset + 40)}`, within === 'json' ? 'json' : 'bolt');
}

/** How the rules of Firestore and Cloud Storage begin. */
export const OTHER_RULES = /^(?:rules_version\b(?=\s*=)|service\s+\w+\.\w+)/;

export function otherProduct(text: string): string {
  return /service\s+firebase\.storage/.test(text) ? 'Cloud Storage' : 'Firestore';
}

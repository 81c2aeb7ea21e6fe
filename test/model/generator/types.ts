// Random types. Each is `{ text, kind }`, with what rules may rely on: its `fields`, `entry` and `method`.
import { accessRules, method, validation } from './conditions';

export const CAPTURES = ['id', 'uid', 'k'];
const FIELDS = ['a', 'b', 'c-d', '1'];

const braces = (lines) => `{ ${lines.join(', ')} }`;
const property = ({ name, isOptional, isReadonly, type }) =>
  `${isReadonly ? 'readonly ' : ''}${name}${isOptional ? '?' : ''}: ${type.text}`;

/** `definition` is what follows the name. */
function declare({ declarations }, definition) {
  declarations.push(`type T${declarations.length}${definition}`);
  return `T${declarations.length - 1}`;
}

const inside = (site, parent, capture?) => ({
  ...site,
  parentHasMethod: Boolean(parent.method),
  captures: capture ? [...site.captures, capture] : site.captures,
});

const rules = (random, site, type) => [
  ...accessRules(random, site, type, site.theme === 'mixed' ? 0.25 : 0.4),
  ...validation(random, site, type),
];

/** A type that extends `base` with these lines. */
function refined(random, site, base, lines) {
  if (lines.length === 0) return base;
  const inline = () => `((${base.text}) ${braces(lines)})`;
  return { ...base, text: random.either(inline, () => declare(site, ` extends ${base.text} ${braces(lines)}`)) };
}

/** Adds rules, and perhaps a method, which replaces the base's. */
function withRules(random, site, base, definesMethod = random.chance(0.55)) {
  const type = definesMethod ? { ...base, method: site.method } : base;
  return refined(random, site, type, [
    ...(definesMethod ? [method(random, site, type)] : []),
    ...rules(random, site, type),
  ]);
}

const builtIn = (kind) => ({ kind, text: kind });

/** Rules can compare a value only if they know all its keys. */
const isComparable = (type) =>
  !type.entry && (type.members ?? []).every(isComparable) && (type.fields ?? []).every((one) => isComparable(one.type));

const mayBeReadonly = (random, site, type) =>
  isComparable(type) && random.chance(site.theme === 'readonly' ? 0.4 : 0.1);

/** A built-in definition, or a generic type whose rules use its arguments as values. */
function limited(random, site, kind) {
  const bound = () => random.pick(kind === 'String' ? ['2', '3', 'TWO'] : ['1', '1.5', '7', 'SEVEN']);
  const [name, size, least] = kind === 'String' ? ['Text', 'this.length', '2'] : ['Between', 'this', '1'];
  const generic = (definition) => declare(site, `<N> ${definition}`);
  const upTo = () =>
    generic(
      `extends ${kind} { validate() { this.fits${site.declarations.length}() } fits${site.declarations.length}() { ${size} <= N } }`,
    );
  if (random.chance(0.25)) {
    const limit = upTo();
    const withArgument = () => ({ kind, text: `${limit}<${bound()}>`, withArgument });
    return withArgument();
  }
  const forms = [
    () => `${name}<${least}, ${bound()}>`,
    () => `${name}<${bound()}, SEVEN>`,
    () => `${generic(`= ${name}<N, 7>;`)}<${bound()}>`,
    () => `${generic(`extends ${upTo()}<N>, ${upTo()}<7>;`)}<${bound()}>`,
    () => `${generic(`extends ${kind} { validate() { this in N } }`)}<${random.pick(['Ann', 'SOME', '"ann" | 7'])}>`,
    () => `${generic(`extends ${kind} { validate() { this != N } }`)}<${random.pick(['ANN', '"bo"', '1'])}>`,
  ];
  const numbers = [
    'Integer',
    'Integer',
    ...(site.isInUnion ? [] : ['CurrentTimestamp', 'InitialTimestamp', 'InitialTimestamp']),
  ];
  return { kind, text: kind === 'Number' && random.chance(0.65) ? random.pick(numbers) : random.either(...forms) };
}

function scalar(random, site) {
  const kind = random.pick(['String', 'String', 'String', 'Number', 'Boolean']);
  const isLimited = random.chance({ String: 0.15, Number: 0.6, Boolean: 0 }[kind]);
  return withRules(random, site, isLimited ? limited(random, site, kind) : builtIn(kind));
}

/** Its second member takes every value, so it differs from that member only by what the first has readonly. */
function looseUnion(random) {
  const members = ['{ readonly a?: String, b: Number }', '{ a?: String, b?: Number }'];
  return { kind: 'union', text: `(${(random.chance(0.5) ? members : members.toReversed()).join(' | ')})` };
}

function plainUnion(random, site) {
  const member = () => {
    const type = builtIn(random.pick(['String', 'Number', 'Boolean']));
    const checked = () => refined(random, site, type, validation(random, { ...site, isInUnion: true }, type)).text;
    return random.either(checked, () => random.pick(['"ann"', '"bo"', '1', 'true']));
  };
  return { kind: 'plain', text: `(${random.times(2, 3, member).join(' | ')})` };
}

function map(random, site, depth) {
  const entry = type(random, inside(site, {}), depth - 1);
  const short = () => declare(site, ' extends String { validate() { this.length < 3 } }');
  const text = random.chance(0.7)
    ? `${entry.text}[]`
    : `Map<${random.either(
        short,
        () => '"ann" | "a"',
        () => 'String',
        () => 'Text<TWO, 2>',
      )}, ${entry.text}>`;
  const plain = { kind: 'map', entry, text };
  return random.chance(0.2) ? withRules(random, site, plain) : plain;
}

/** The type without its rules, which may use a capture that only its own wildcard gives. */
function outline({ kind, fields, entry }) {
  if (kind !== 'object' && kind !== 'map') return builtIn(kind);
  const inner = fields?.map((field) => ({ ...field, type: outline(field.type) }));
  return { kind, text: 'Object', fields: inner, entry: entry && outline(entry) };
}

/** A type that holds together with `base`, for a property that is declared again. */
function narrowing(random, site, base) {
  const again = (name, wider) => ({
    name,
    isOptional: random.chance(0.3),
    type: narrowing(random, inside({ ...site, isNarrowed: site.isNarrowed || base.isNarrowed }, {}), wider),
  });
  const object = (fields, extra = []) => ({ ...base, text: braces([...fields.map(property), ...extra]) });
  // Two bases keep their own methods of one name, which the model does not tell apart. A type that is spelt again is new,
  // and so is one that the first base has narrowed.
  const mayReplace = !site.isSecondBase || (/^T\d+$/.test(base.text) && !site.isNarrowed);
  const derived = () => withRules(random, site, base, mayReplace && random.chance(0.8));
  if (base.kind === 'union' || base.kind === 'plain') return builtIn('Any');
  if (base.kind === 'map') {
    const entries = () => ({ ...base, text: `${narrowing(random, inside(site, {}), base.entry).text}[]` });
    return random.either(
      derived,
      entries,
      () => object([again('a', base.entry)]),
      () => object([again('ann', base.entry)]),
    );
  }
  const unrelated = () => withRules(random, site, builtIn(base.kind), !site.isSecondBase && random.chance(0.55));
  if (base.withArgument && !site.isSecondBase && random.chance(0.6)) return base.withArgument();
  if (base.kind !== 'object') return random.either(derived, unrelated);
  const fields = () => base.fields.map((field) => again(field.name, field.type));
  const added = () => (base.entry ? again('e', outline(base.entry)) : { name: 'e', type: builtIn('Number') });
  return random.either(
    derived,
    () => object(fields()),
    () => object([...fields().slice(base.entry ? 0 : 1), added()]),
    () => object(fields(), ['{more}: Any']),
  );
}

function object(random, site, depth, { given = [], mayBeOpen = true, fieldSite = site } = {}) {
  const self = { kind: 'object', method: random.chance(0.6) ? site.method : undefined };
  const below = inside(fieldSite, self);
  const names = new Set(random.times(1, 2, () => random.pick(FIELDS)));
  for (const { name } of given) names.delete(name);
  const field = (name) => {
    const found = type(random, below, depth - 1);
    const isNullable = found.kind !== 'union' && random.chance(0.1);
    return {
      name,
      isOptional: random.chance(0.25),
      isNullable,
      isReadonly: mayBeReadonly(random, site, found),
      type: found,
    };
  };
  self.fields = [...given, ...[...names].map(field)];
  const capture = mayBeOpen && random.chance(0.25) ? random.pick(CAPTURES) : undefined;
  self.entry = capture && type(random, inside(fieldSite, self, capture), depth - 1);

  const line = (one) => property(one) + (one.isNullable ? ' | Null' : '');
  const [last, ...others] = self.fields.toReversed();
  const rest = [
    ...others.map(line),
    ...(capture ? [`{${capture}}: ${self.entry.text}`] : []),
    ...(self.method ? [method(random, site, self)] : []),
    ...rules(random, site, self),
  ];
  const whole = braces([line(last), ...rest]);
  const named = (lines) => declare(site, ` ${braces(lines)}`);
  const narrowed = (isSecondBase = false) =>
    property({
      ...last,
      isReadonly: mayBeReadonly(random, site, last.type),
      type: narrowing(random, { ...below, isSecondBase }, last.type),
    });
  const narrowingForms = [
    () => declare(site, ` extends ${declare(site, ` ${whole}`)} { ${narrowed()} }`),
    () => declare(site, ` extends ${declare(site, ` ${whole}`)}, ${named([narrowed(true)])};`),
  ];
  const otherForms = [
    () => whole,
    () => declare(site, random.pick([` ${whole}`, ` = ${whole};`])),
    () => declare(site, ` extends ${named([line(last)])}, ${rest.length > 0 ? named(rest) : 'Object'};`),
    () =>
      declare(
        site,
        ` extends ${named([`${random.pick(['', 'readonly '])}${last.name}: "old"`, ...rest])} { override ${line(last)} }`,
      ),
    () => `${declare(site, `<P> ${braces([line({ ...last, type: { text: 'P' } }), ...rest])}`)}<${last.type.text}>`,
    () => `${declare(site, `<P> extends P ${braces(rest)}`)}<${named([line(last)])}>`,
  ];
  self.isNarrowed = random.chance(last.type.entry || last.type.method || last.type.withArgument ? 0.7 : 0.2);
  const text = random.either(...(self.isNarrowed ? narrowingForms : otherForms));
  return random.chance(0.2) ? withRules(random, site, { ...self, text }) : { ...self, text };
}

function exactUnion(random, site, depth) {
  const fieldSite = { ...site, isInUnion: true };
  const isTagged = random.chance(0.5);
  // The same text in every member, where it calls a different method.
  const alike = random.chance(0.3) && `${random.pick(['read', 'write'])}() { this.a.${site.method}(auth.uid) }`;
  const outlines = [];
  const member = (position) => {
    const mark = isTagged
      ? [{ name: 'kind', type: { kind: 'plain', text: `"k${position}"` } }]
      : random.some([{ name: `m${position}`, type: builtIn('Boolean') }], 0.8);
    if (!alike) {
      outlines.push(object(random, site, depth, { given: mark, mayBeOpen: false, fieldSite }));
      return outlines.at(-1).text;
    }
    const called = withRules(random, inside(fieldSite, {}), builtIn('String'), true);
    return braces([...mark.map(property), `${random.pick(['', '', 'readonly '])}a: ${called.text}`, alike]);
  };
  const plain = (kind) => {
    const own = { ...builtIn(kind), method: site.method };
    const lines = [
      method(random, site, own),
      ...accessRules(random, site, own, 0.6),
      ...validation(random, fieldSite, own),
    ];
    return refined(random, site, own, lines).text;
  };
  const objects = random.times(isTagged ? 2 : 0, 3, member);
  const kinds = random.some(['String', 'Number', 'Boolean'], 0.2);
  const members = [...objects, ...(objects.length + kinds.length < 2 ? ['String', 'Number'] : kinds).map(plain)];
  const join = (some) => (isTagged ? `(${some.join(' | ')})` : `OneOf<${some.join(', ')}>`);
  const isNested = members.length > 2 && random.chance(0.3);
  return {
    kind: 'union',
    members: outlines,
    text: join(isNested ? [join(members.slice(0, 2)), ...members.slice(2)] : members),
  };
}

export function type(random, site, depth) {
  if (depth <= 0) return (random.chance(0.15) ? plainUnion : scalar)(random, site);
  // Members of a union may not differ inside a map.
  if (site.isInUnion && random.chance(0.9))
    return random.either(
      () => scalar(random, site),
      () => object(random, site, depth, { mayBeOpen: false }),
      () => exactUnion(random, site, depth),
    );
  return random.pick(THEMES[site.theme])(random, site, depth);
}

/** Each program dwells on a few kinds of type, so that features meet more often than by an even draw. */
export const THEMES = {
  mixed: [scalar, object, object, object, map, map, exactUnion, exactUnion],
  unions: [exactUnion, exactUnion, exactUnion, object, map],
  narrowing: [object, object, map],
  captures: [map, map, map, scalar, object],
  time: [scalar, object],
  readonly: [object, object, object, exactUnion, exactUnion, map, looseUnion],
};

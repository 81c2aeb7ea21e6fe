// What a type is in the model, and the two ways in which types combine.
//
// A type is `{ members, mayBeAbsent }`: a value must match one member, and only a union has several.
// A loose union of objects is beyond the model unless one member takes all its values, since they may mix members.
// So are two bases that each bring a method for one field: here the later always wins. The generator avoids most such
// programs, but about one in 1,400 slips through in a long run.

export const member = (parts = {}) => ({
  /** Functions of the value, such as "is a string". */
  tests: [],
  /** Types that the key of this place must have. */
  keyTypes: [],
  /** One `{ rules, home }` for each body that gave it rules, with the scope in which it stands. All of them must hold. */
  bodies: [],
  methods: new Map(),
  fields: new Map(),
  /** The keys of its readonly fields. */
  readonly: [],
  /** Whether it is one of the objects of a union that has no tag. */
  isLoose: false,
  /** `{ names, type }` for the keys that are not fields. Once narrowing closes it, it only lends its methods. */
  wildcard: undefined,
  isClosed: false,
  ...parts,
});

export const single = (parts, mayBeAbsent = false) => ({ members: [member(parts)], mayBeAbsent });

export const DENIED = { members: [], mayBeAbsent: true };

/** Undefined where the member says nothing about the key. */
export function typeOfKey({ fields, wildcard, isClosed }, key) {
  if (fields.has(key)) return fields.get(key);
  return isClosed ? DENIED : wildcard && { ...wildcard.type, mayBeAbsent: true };
}

const pairs = (first, second, join) => first.members.flatMap((one) => second.members.map((other) => join(one, other)));

/** Both types hold. The second's methods replace the first's. */
export function narrow(first, second) {
  if (!first || !second) return first ?? second;
  return { members: pairs(first, second, narrowMember), mayBeAbsent: first.mayBeAbsent && second.mayBeAbsent };
}

/** The second adds to the first, and replaces the fields in `overridden`. */
export function extend(first, second, overridden = []) {
  const without = (base) => ({
    ...base,
    readonly: base.readonly.filter((key) => !overridden.includes(key)),
    fields: new Map([...base.fields].filter(([key]) => !overridden.includes(key))),
  });
  return {
    members: pairs(first, second, (base, added) => extendMember(without(base), added)),
    mayBeAbsent: first.mayBeAbsent || second.mayBeAbsent,
  };
}

const fieldOf = ({ fields }, key) => fields.get(key);

function extendMember(one, other) {
  const both = combine(one, other, fieldOf);
  return { ...both, isClosed: both.isClosed && !both.wildcard };
}

/** Two closed types merge their fields, as in firebase-bolt. */
const narrowMember = (one, other) => combine(one, other, one.isClosed && other.isClosed ? fieldOf : typeOfKey);

function combine(one, other, typeOf) {
  const keys = [...one.fields.keys(), ...other.fields.keys()];
  const wildcards = [one.wildcard, other.wildcard].filter(Boolean);
  return {
    tests: [...one.tests, ...other.tests],
    keyTypes: [...one.keyTypes, ...other.keyTypes],
    readonly: [...one.readonly, ...other.readonly],
    isLoose: one.isLoose || other.isLoose,
    bodies: [...one.bodies, ...other.bodies],
    methods: new Map([...one.methods, ...other.methods]),
    fields: new Map(keys.map((key) => [key, narrow(typeOf(one, key), typeOf(other, key))])),
    wildcard: wildcards[0] && {
      names: wildcards.flatMap(({ names }) => names),
      type: narrow(one.wildcard?.type, other.wildcard?.type),
    },
    isClosed: one.isClosed || other.isClosed,
  };
}

/** The members that `types` have at a path. An undefined key stands for one that is computed. */
export function membersAt(types, keys) {
  return keys.reduce(
    (members, key) => {
      const isNamed = members.some(({ fields }) => fields.has(key));
      return members.flatMap(({ fields, wildcard }) => (isNamed ? fields.get(key) : wildcard?.type)?.members ?? []);
    },
    types.flatMap(({ members }) => members),
  );
}

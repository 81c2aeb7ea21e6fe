// What a type is in the model, and the two ways in which types combine.
//
// A type is `{ members, mayBeAbsent }`: a value must match one member, and only a union has several.
// A loose union of objects is beyond the model unless one member takes all its values, since they may mix members.
// So are two bases that each bring a method for one field: here the later wins. The generator avoids those.

export const member = (parts = {}) => ({
  /** Functions of the value, such as "is a string". */
  tests: [],
  /** Types that the key of this place must have. */
  keyTypes: [],
  /**
   * One `{ rules, home }` for each body that gave it rules, with the scope in which it stands. All of them must hold.
   * A body with `earlier` runs with the fields and methods that its place, and those above it, had before a narrowing.
   */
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

/** Both types hold. The second's methods replace the first's, but see `remembering`. */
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

/** Whether some key has a method of one name in both, and not the same one. */
function swapsMethod(one, other) {
  const swaps = (old, fresh) =>
    [...old.methods].some(([name, method]) => (fresh.methods.get(name) ?? method) !== method) ||
    swapsMethod(old, fresh);
  const types = (key) => [one, other].map(({ fields, wildcard }) => fields.get(key) ?? wildcard?.type);
  return [...one.fields.keys(), ...other.fields.keys(), undefined]
    .map(types)
    .some(([first, second]) => first && second && pairs(first, second, swaps).includes(true));
}

/** A narrowing never widens: every rule, at any depth, must also hold with the methods that it was written for. */
function remembering(self, above) {
  const own = { fields: self.fields, wildcard: self.wildcard, methods: above.length > 0 ? self.methods : new Map() };
  const earlier = [own, ...above];
  const inner = (type) => ({ ...type, members: type.members.map((one) => remembering(one, earlier)) });
  const again = (body) => ({ ...body, earlier: [earlier, ...(body.earlier ?? [])] });
  return {
    ...self,
    bodies: [...self.bodies, ...self.bodies.map(again)],
    fields: new Map([...self.fields].map(([key, type]) => [key, inner(type)])),
    wildcard: self.wildcard && { ...self.wildcard, type: inner(self.wildcard.type) },
  };
}

function extendMember(one, other) {
  const [base, added] = swapsMethod(one, other) ? [remembering(one, []), remembering(other, [])] : [one, other];
  const both = combine(base, added, fieldOf);
  return { ...both, isClosed: both.isClosed && !both.wildcard };
}

/** Two closed types merge their fields, as in firebase-bolt. */
const narrowMember = (one, other) => combine(one, other, one.isClosed && other.isClosed ? fieldOf : typeOfKey);

/** The later method wins, unless the earlier has already replaced it. */
function winner(earlier, later) {
  if (!earlier || earlier.node === later.node) return later;
  if (earlier.replaced?.includes(later.node)) return earlier;
  return { ...later, replaced: [earlier.node, ...(earlier.replaced ?? []), ...(later.replaced ?? [])] };
}

function combine(one, other, typeOf) {
  const keys = [...one.fields.keys(), ...other.fields.keys()];
  const wildcards = [one.wildcard, other.wildcard].filter(Boolean);
  return {
    tests: [...one.tests, ...other.tests],
    keyTypes: [...one.keyTypes, ...other.keyTypes],
    readonly: [...one.readonly, ...other.readonly],
    isLoose: one.isLoose || other.isLoose,
    bodies: [...one.bodies, ...other.bodies],
    methods: new Map([
      ...one.methods,
      ...[...other.methods].map(([name, later]) => [name, winner(one.methods.get(name), later)]),
    ]),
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

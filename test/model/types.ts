// From type expressions and path statements to the types of members.ts.
//
// A scope is where a type stands: its `depth` in the database, the depth of each of its `captures`, and what its
// type `parameters` stand for.
import { isObject } from './data';
import { DENIED, extend, single } from './members';

const RULES = ['read', 'write', 'create', 'update', 'delete', 'validate', 'index'];

const passing = (test) => single({ tests: [test] });

const union = (types) => ({
  members: types.flatMap(({ members }) => members),
  mayBeAbsent: types.some(({ mayBeAbsent }) => mayBeAbsent),
});

const hasTag = ({ fields }) =>
  [...fields.values()].some(({ members }) => members.length > 0 && members.every(({ isLiteral }) => isLiteral));

function looseUnlessTagged(type) {
  const isExact = type.members.filter(({ fields }) => fields.size > 0).every(hasTag);
  return isExact ? type : { ...type, members: type.members.map((member) => ({ ...member, isLoose: true })) };
}

/** What a type argument means as a value: a literal, or the name of a constant. */
export function argumentExpression({ node, parameters }) {
  if (node.kind === 'literal-type') return { kind: 'literal', value: node.value };
  const passedOn = parameters.get(node.name.name);
  return passedOn ? argumentExpression(passedOn) : { kind: 'name', name: node.name.name };
}

/** A built-in definition, whose rule is a function of `{ value, stored, now, bounds }`. */
const defined = (kind, test) => (args, scope) => {
  const bounds = args.map((node) => argumentExpression({ node, parameters: scope.parameters }));
  const rules = new Map([['validate', { kind: 'built-in', test, bounds }]]);
  return single({ tests: [(value) => typeof value === kind], bodies: [{ rules, home: scope }] });
};

const isWithin = (size, [least, most]) => least <= size && size <= most;

const below = (scope, capture?) => ({
  ...scope,
  depth: scope.depth + 1,
  captures: capture ? new Map([...scope.captures, [capture, scope.depth]]) : scope.captures,
});

function map(keyNode, entryNode, scope) {
  const keyTypes = keyNode ? [typeOf(keyNode, below(scope))] : [];
  const type = extend(single({ keyTypes }), typeOf(entryNode, below(scope)));
  return single({ tests: [isObject], wildcard: { names: [], type } }, true);
}

const BUILT_IN = new Map([
  ['Any', () => single({})],
  ['Null', () => DENIED],
  ['Object', () => passing(isObject)],
  ['String', () => passing((value) => typeof value === 'string')],
  ['Number', () => passing((value) => typeof value === 'number')],
  ['Boolean', () => passing((value) => typeof value === 'boolean')],
  ['Integer', defined('number', ({ value }) => Number.isInteger(value))],
  ['CurrentTimestamp', defined('number', ({ value, now }) => value === now)],
  ['InitialTimestamp', defined('number', ({ value, stored, now }) => value === (stored === null ? now : stored))],
  ['Text', defined('string', ({ value, bounds }) => isWithin(value.length, bounds))],
  ['Between', defined('number', ({ value, bounds }) => isWithin(value, bounds))],
  ['Map', ([key, entry], scope) => map(key, entry, scope)],
  ['OneOf', (args, scope) => union(args.map((node) => typeOf(node, scope)))],
]);

const FORMS = {
  'type-group': ({ inner }, scope) => typeOf(inner, scope),
  'literal-type': (node) => single({ tests: [(value) => value === node.value], isLiteral: true }),
  'union-type': ({ members }, scope) => looseUnlessTagged(union(members.map((node) => typeOf(node, scope)))),
  'collection-type': ({ element }, scope) => map(undefined, element, scope),
  'inline-type': ({ base, body }, scope) => derived(base ? [base] : [], body.members, scope),
  'named-type': ({ name: { name }, args }, scope) => {
    const argument = scope.parameters.get(name);
    if (argument) return typeOf(argument.node, { ...scope, parameters: argument.parameters });
    const declared = scope.program.types.get(name);
    if (!declared) return BUILT_IN.get(name === 'null' ? 'Null' : name)(args, scope);
    const parameters = new Map(
      declared.parameters.map(({ name }, position) => [name, { node: args[position], parameters: scope.parameters }]),
    );
    return declared.kind === 'alias'
      ? typeOf(declared.type, { ...scope, parameters })
      : derived(declared.bases, declared.body?.members ?? [], { ...scope, parameters });
  },
};

export const typeOf = (node, scope) => FORMS[node.kind](node, scope);

function rulesAndMethods(nodes, home) {
  const functions = nodes.filter(({ kind, isPromise }) => kind === 'function' && !isPromise);
  const isRule = ({ name }) => RULES.includes(name.name);
  return {
    bodies: [{ rules: new Map(functions.filter(isRule).map(({ name, body }) => [name.name, body])), home }],
    methods: new Map(functions.filter((node) => !isRule(node)).map((node) => [node.name.name, { node, home }])),
  };
}

function derived(bases, nodes, scope) {
  const properties = nodes.filter(({ kind }) => kind === 'property');
  const open = properties.find(({ key }) => key.isWildcard);
  const field = ({ key, type, isOptional }) => {
    const { members, mayBeAbsent } = typeOf(type, below(scope));
    return [key.name, { members, mayBeAbsent: mayBeAbsent || isOptional }];
  };
  const own = single({
    ...rulesAndMethods(nodes, scope),
    tests: properties.length > 0 ? [isObject] : [],
    fields: new Map(properties.filter((property) => property !== open).map(field)),
    readonly: properties.filter(({ isReadonly }) => isReadonly).map(({ key }) => key.name),
    wildcard: open && { names: [open.key.name], type: typeOf(open.type, below(scope, open.key.name)) },
    isClosed: properties.length > 0 && !open,
  });
  const inherited = bases.reduce((all, base) => extend(all, typeOf(base, scope)), single({}));
  const overridden = properties.filter(({ isOverride }) => isOverride).map(({ key }) => key.name);
  return extend(inherited, own, overridden);
}

/** Each statement as types of the whole database: one that leads to its type, and one that leads to its body. */
export function rootTypes(program) {
  const leadingTo = (make, [segment, ...rest], scope) => {
    if (!segment) return make(scope);
    const { name, isWildcard } = segment;
    const type = { ...leadingTo(make, rest, below(scope, isWildcard && name)), mayBeAbsent: true };
    return single(isWildcard ? { wildcard: { names: [name], type } } : { fields: new Map([[name, type]]) });
  };
  const top = { program, depth: 0, captures: new Map(), parameters: new Map() };
  return program.paths.flatMap(({ segments, type, members }) => [
    ...(type ? [leadingTo((scope) => typeOf(type, scope), segments, top)] : []),
    leadingTo((scope) => single(rulesAndMethods(members, scope)), segments, top),
  ]);
}

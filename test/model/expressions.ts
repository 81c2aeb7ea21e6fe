// Evaluates Bolt expressions directly.
//
// A scope holds the `world` (program, root types, caller, data before the write), `self` (the reference that `this`
// means), the depth of each of its `captures`, its type's `parameters`, the `locals`, and whether it is inside `prior`.
import { valueAt } from './data';
import { membersAt, typeOfKey } from './members';
import { argumentExpression, typeOf } from './types';
import { FAILURE, Key, number, OPERATORS, plain, Reference, text, VALUE_METHODS } from './values';

/** Whether a rule is true, rather than false or failing. `self` is a reference, or the key for a map's key type. */
export function isTrue(body, world, self, { captures, parameters }) {
  try {
    return condition(body, { world, self, captures, parameters, locals: new Map(), isPrior: false });
  } catch (thrown) {
    if (thrown === FAILURE) return false;
    throw thrown;
  }
}

const evaluate = (node, scope) => known(FORMS, node.kind)(node, scope);
const value = (node, scope) => plain(evaluate(node, scope));
const condition = (node, scope) => value(node, scope) === true;
const dataOf = ({ isPrior, world, self }) => (isPrior ? world.before : (self.data ?? null));

function known(table, name) {
  const found = table.get(name);
  if (!found) throw new Error(`The model does not know \`${name}\`.`);
  return found;
}

const FORMS = new Map(
  Object.entries({
    literal: (node) => node.value,
    group: ({ inner }, scope) => evaluate(inner, scope),
    list: ({ items }, scope) => items.map((item) => value(item, scope)),
    name: ({ name }, scope) => lookUp(name, scope),
    member: ({ object, name: { name } }, scope) => {
      const owner = evaluate(object, scope);
      const isLength = name === 'length' && !declaredMembers(owner, scope).some(({ fields }) => fields.has(name));
      return isLength ? text(plain(owner)).length : child(owner, name, () => name);
    },
    index: ({ object, index }, scope) => {
      const name = index.kind === 'literal' ? String(index.value) : undefined;
      return child(evaluate(object, scope), name, () => name ?? value(index, scope));
    },
    unary: ({ operator, operand }, scope) =>
      operator === '!' ? !condition(operand, scope) : (operator === '-' ? -1 : 1) * number(value(operand, scope)),
    binary: ({ operator, left, right }, scope) => {
      if (operator === '??') return evaluate(value(left, scope) === null ? right : left, scope);
      if (operator === 'in') return isAmong(value(left, scope), right, scope);
      return known(OPERATORS, operator)(value(left, scope), value(right, scope));
    },
    'built-in': ({ test, bounds }, scope) =>
      test({
        value: plain(lookUp('this', scope)),
        stored: plain(lookUp('this', { ...scope, isPrior: true })),
        now: scope.world.now,
        bounds: bounds.map((bound) => value(bound, { ...scope, isFunction: true })),
      }),
    logical: ({ operator, operands }, scope) =>
      operands[known(JOINS, operator)]((operand) => condition(operand, scope)),
    conditional: ({ test, whenTrue, whenFalse }, scope) =>
      evaluate(condition(test, scope) ? whenTrue : whenFalse, scope),
    call: ({ callee, args }, scope) =>
      callee.kind === 'member'
        ? callMethod(evaluate(callee.object, scope), callee.name.name, args, scope)
        : callFunction(callee.name, args, scope),
  }),
);

function isAmong(item, node, scope) {
  const { world, parameters } = scope;
  const argument = !scope.isFunction && parameters.get(node.name);
  if (node.kind !== 'name' || world.program.constants.has(argument ? argument.node.name?.name : node.name))
    return value(node, scope).includes(item);
  const type = typeOf({ kind: 'named-type', name: node, args: [] }, { program: world.program, parameters });
  return item === null ? type.mayBeAbsent : type.members.some(({ tests }) => tests.every((test) => test(item)));
}

const BUILT_IN_FUNCTIONS = new Map([
  ['isSignedIn', (_, { world }) => world.auth !== null],
  ['isCurrentUser', ([uid], scope) => scope.world.auth !== null && scope.world.auth.uid === value(uid, scope)],
]);

const JOINS = new Map([
  ['&&', 'every'],
  ['||', 'some'],
]);

const GLOBALS = new Map([
  ['this', (scope) => (scope.self instanceof Key ? scope.self : new Reference(dataOf(scope), scope.self.steps))],
  ['root', (scope) => new Reference(dataOf(scope), [])],
  ['auth', ({ world }) => world.auth],
  ['now', ({ world }) => world.now],
]);

function lookUp(name, scope) {
  const { locals, captures, self, world } = scope;
  if (locals.has(name)) return locals.get(name)(scope.isPrior);
  const depth = name.startsWith('$') ? wildcardDepth(name, scope) : scope.isFunction ? undefined : captures.get(name);
  if (depth !== undefined) return self.steps[depth].key();
  const constant = world.program.constants.get(name);
  if (constant) return evaluate(constant.value, { ...scope, locals: new Map(), isFunction: true });
  const argument = !scope.isFunction && scope.parameters.get(name);
  if (argument) return evaluate(argumentExpression(argument), { ...scope, locals: new Map(), isFunction: true });
  return world.program.functions.get(name) ?? known(GLOBALS, name)(scope);
}

/** `$name` is the rule's own capture if it has one, and otherwise any statement's. */
function wildcardDepth(name, { captures, self, world }) {
  const spellings = [name, name.slice(1)];
  const own = spellings.flatMap((spelling) => captures.get(spelling) ?? []);
  if (own.length > 0) return Math.max(...own);
  const names = self.steps.map((step) => step.name);
  return names.findLastIndex((key, depth) => {
    const members = membersAt(world.roots, names.slice(0, depth));
    if (members.some(({ fields }) => fields.has(key))) return false;
    return members.some(({ wildcard }) => wildcard?.names.some((given) => spellings.includes(given)));
  });
}

function child(owner, name, key) {
  if (!(owner instanceof Reference)) return valueAt(owner, [key()]);
  const members = (owner.steps.at(-1)?.type.members ?? []).flatMap((one) => typeOfKey(one, name)?.members ?? []);
  return new Reference(owner.data, [...owner.steps, { name, key, type: { members } }]);
}

/** Those of the rule's own statement come first. */
function declaredMembers(owner, { world }) {
  if (!(owner instanceof Reference)) return [];
  const names = owner.steps.map(({ name }) => name);
  return [...(owner.steps.at(-1)?.type.members ?? []), ...membersAt(world.roots, names)];
}

/** An argument is read where it is used, so that a `prior` there reaches all of it. */
function bind(parameters, args, caller) {
  const argument = (node) => (isPrior) => evaluate(node, { ...caller, isPrior: isPrior || caller.isPrior });
  return new Map(parameters.map(({ name }, position) => [name, argument(args[position])]));
}

function callFunction(name, args, scope) {
  if (name === 'prior') return evaluate(args[0], { ...scope, isPrior: true });
  if (name === 'key') return new Key(scope.self.steps);
  if (!scope.locals.has(name) && !scope.world.program.functions.has(name))
    return known(BUILT_IN_FUNCTIONS, name)(args, scope);
  const { parameters, body } = scope.locals.has(name)
    ? lookUp(name, scope)
    : known(scope.world.program.functions, name);
  return evaluate(body, { ...scope, locals: bind(parameters, args, scope), isFunction: true });
}

function callMethod(receiver, name, args, scope) {
  const method = declaredMembers(receiver, scope)
    .find(({ methods }) => methods.has(name))
    ?.methods.get(name);
  if (method) {
    const { node, home } = method;
    const { captures, parameters } = home;
    const locals = bind(node.parameters, args, scope);
    return evaluate(node.body, { world: scope.world, self: receiver, captures, parameters, locals, isPrior: false });
  }
  if (name === 'parent') return receiver.parent();
  if (name === 'every' || name === 'some') {
    const [{ parameter, body }] = args;
    return receiver[name]((item) =>
      condition(body, { ...scope, locals: new Map([...scope.locals, [parameter.name, () => item]]) }),
    );
  }
  return known(VALUE_METHODS, name)(plain(receiver), ...args.map((node) => value(node, scope)));
}

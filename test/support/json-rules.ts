import { KEYS } from './programs';

// Random rules in Firebase's own language. `scope` has `isRead`, `wildcards`, and `plain`, which keeps to what
// targaryen gets right: no endsWith, no `length`, and no comparison of two stored values.

function snapshot(random, scope) {
  const start = random.pick(['data', 'root', ...(scope.isRead ? [] : ['newData', 'newData'])]);
  const keys = [...KEYS.map((key) => `'${key}'`), "'a/b'", 'auth.uid', "'a/' + auth.uid", ...scope.wildcards];
  return (
    start + random.times(0, 2, () => (random.chance(0.12) ? '.parent()' : `.child(${random.pick(keys)})`)).join('')
  );
}

const stored = (random, scope) => `${snapshot(random, scope)}.val()`;

function text(random, scope) {
  return random.either(
    () => random.pick(["'a'", "'ab'", 'auth.uid', ...scope.wildcards]),
    () => `${stored(random, scope)}.${random.pick(['toUpperCase()', "replace('a', 'b')"])}`,
    () => `(${stored(random, scope)} + 'b')`,
  );
}

function number(random, scope, depth) {
  if (depth === 0) return random.pick(['0', '1', '2', 'now', stored(random, scope), stored(random, scope)]);
  const inner = () => number(random, scope, depth - 1);
  return random.either(
    inner,
    inner,
    () => `-(${inner()})`,
    () => `(${inner()} ${random.pick(['+', '-', '*', '/', '%'])} ${inner()})`,
    () => `(${rule(random, scope, 0)} ? ${inner()} : ${inner()})`,
    () => (scope.plain ? inner() : `${stored(random, scope)}.length`),
  );
}

export function rule(random, scope, depth) {
  const equals = random.pick(['==', '!=', '===', '!==']);
  if (depth === 0) {
    const tests = [
      'exists()',
      'isString()',
      'isNumber()',
      'hasChildren()',
      "hasChild('a')",
      "hasChildren(['a'])",
      "hasChildren(['b', 'c'])",
    ];
    const matches = [
      "contains('a')",
      "beginsWith('a')",
      'matches(/^(a|b)+$/i)',
      ...(scope.plain ? [] : ["endsWith('b')"]),
    ];
    return random.either(
      () => random.pick(['true', 'false', 'auth != null', 'auth == null']),
      () => `${random.chance(0.5) && !scope.isRead ? 'newData' : snapshot(random, scope)}.${random.pick(tests)}`,
      () =>
        `${stored(random, scope)} ${equals} ${random.pick(['null', 'true', '1', text(random, scope), ...(scope.plain ? [] : [stored(random, scope)])])}`,
      () => `${stored(random, scope)}.${random.pick(matches)}`,
      () =>
        `${number(random, scope, random.below(3))} ${random.pick(['<', '<=', '>', '>='])} ${scope.plain ? '1 * ' : ''}${number(random, scope, random.below(2))}`,
    );
  }
  const inner = () => rule(random, scope, depth - 1);
  const repeated = rule(random, scope, 0);
  return random.either(
    inner,
    () => `(${random.times(2, 4, inner).join(' && ')})`,
    () => `(${random.times(2, 4, inner).join(' || ')})`,
    () => `!(${inner()})`,
    () => `(${inner()} ? ${inner()} : ${inner()})`,
    () => `((${inner()}) ${equals} ${random.pick(['true', 'false'])})`,
    () => `(${repeated} ${random.pick(['&&', '||'])} (${inner()} ${random.pick(['&&', '||'])} ${repeated}))`,
  );
}

function node(random, depth, wildcards, plain) {
  const made = {};
  const scope = { wildcards, plain, isRead: false };
  if (random.chance(0.35))
    made['.read'] = random.chance(0.2) ? random.chance(0.5) : rule(random, { ...scope, isRead: true }, 1);
  if (random.chance(0.45)) {
    const guard = random.pick(['', '', '!data.exists() && ', 'data.exists() && newData.exists() && ']);
    made['.write'] = random.chance(0.4) ? random.chance(0.8) : guard + rule(random, scope, 1);
  }
  const shapes = [
    'newData.isString()',
    '(newData.isNumber() || newData.isBoolean())',
    'newData.hasChildren()',
    "newData.hasChildren(['a'])",
    "newData.hasChildren(['b', 'c'])",
  ];
  const conditions = [...random.some(shapes, 0.12), ...(random.chance(0.2) ? [rule(random, scope, 1)] : [])];
  if (conditions.length > 0) made['.validate'] = conditions.join(' && ');
  if (random.chance(0.1)) made['.indexOn'] = random.pick(['a', ['a', '.value']]);
  if (depth === 0) return made;
  for (const key of random.some([...KEYS, 'length', 'a b'], 0.3))
    made[key] = random.chance(0.1) ? {} : node(random, depth - 1, wildcards, plain);
  const name = random.pick([`$k${depth}`, `$k${depth}`, '$auth', '$other']);
  if (random.chance(0.3)) made.$sealed = { '.validate': false };
  else if (random.chance(0.5) && !wildcards.includes(name))
    made[name] = node(random, depth - 1, [...wildcards, name], plain);
  return made;
}

export function jsonRules(random, { plain = false, depth = 3 } = {}) {
  return { rules: node(random, depth, [], plain) };
}

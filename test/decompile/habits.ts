// Random rules made of what people write by hand, with the same few conditions over and over.

import { KEYS } from '../support/programs';

function access(random, wildcards, isRead) {
  const key = random.pick(wildcards.length > 0 ? wildcards : ["'a'"]);
  const test = () =>
    random.pick([
      "root.child('a').child(auth.uid).exists()",
      `root.child('b/' + auth.uid + '/c').val() === '${random.pick(['a', 'b'])}'`,
      `root.child('c').child(${key}).child('a').val() == auth.uid`,
      `auth.uid === ${key}`,
      `${key} == auth.uid`,
      'auth.token.admin === true',
      `data.child('${random.pick(KEYS)}').val() === auth.uid`,
      '!data.exists()',
      isRead ? 'true' : "newData.child('a').val() == data.child('a').val()",
    ]);
  return random.either(
    () => random.pick(['true', 'false', 'auth != null']),
    () => `auth != null && ${test()}`,
    () =>
      isRead
        ? test()
        : `auth != null && ((!data.exists() && ${test()}) || (data.exists() && !newData.exists() && ${test()}))`,
    () => `auth != null && (${random.times(2, 3, test).join(' || ')})`,
    () => random.times(1, 3, test).join(random.pick([' && ', ' || '])),
  );
}

function field(random) {
  return random.pick([
    '!newData.exists() || newData.isString()',
    `newData.isString() && newData.val().length < ${1 + random.below(3)}`,
    'newData.isString() && newData.val().length > 0 && newData.val().length <= 1',
    'newData.isNumber() && newData.val() >= 0 && newData.val() <= 1',
    'newData.isNumber() && newData.val() % 1 === 0',
    'newData.isNumber() && newData.val() > 0',
    `newData.isNumber() && newData.val() ${random.pick(['>=', '<'])} 1`,
    `newData.isNumber() && newData.val() >= 0 && newData.val() <= ${1 + random.below(2)} && newData.val() % 1 === 0`,
    `newData.val().matches(/^(a|${random.pick(['b', 'ab'])})$/${random.pick(['', 'i'])})`,
    'newData.isNumber() && newData.val() == now',
    'newData.isNumber() && (data.exists() ? newData.val() == data.val() : newData.val() == now)',
    "newData.isString() && (newData.val() == 'a' || 'b' == newData.val())",
    'newData.val() == (data.exists() ? data.val() : 1)',
    'newData.isString() && (!data.exists() || newData.val() == data.val())',
  ]);
}

function node(random, depth, wildcards) {
  const made = {};
  if (random.chance(0.5)) made['.read'] = access(random, wildcards, true);
  if (random.chance(0.6)) made['.write'] = random.chance(0.3) ? 'auth != null' : access(random, wildcards, false);
  if (depth === 0) return random.chance(0.7) ? { ...made, '.validate': field(random) } : made;
  const conditions = random.some(
    [
      "newData.hasChildren(['a', 'b'])",
      "newData.child('a').isString()",
      random.pick(["newData.hasChild('b')", "newData.child('c').exists()", "newData.child('b').val() != null"]),
      "newData.child('a').val().length < 2",
      "(!data.exists() || newData.child('a').val() == data.child('a').val())",
    ],
    0.3,
  );
  if (conditions.length > 0) made['.validate'] = conditions.join(' && ');
  for (const key of random.some(KEYS, 0.55)) made[key] = node(random, random.below(depth), wildcards);
  if (random.chance(0.3)) made.$other = { '.validate': false };
  else if (random.chance(0.6)) made[`$k${depth}`] = node(random, depth - 1, [...wildcards, `$k${depth}`]);
  return made;
}

export const habitualRules = (random, depth = 3) => ({ rules: node(random, depth, []) });

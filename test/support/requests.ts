import { KEYS } from './programs';
import { NOW } from './rules';

export const scalar = (random) => random.pick(['a', 'b', 'ab', 'A', 0, 1, 2, -1, true, false, NOW]);

/** A value that mostly follows the outline of `node`, a node of JSON rules, so that some values are valid. */
export function valueFor(random, node = {}, depth = 3) {
  const rule = String(node['.validate'] ?? '');
  const named = Object.keys(node).filter((key) => !/^[.$]/.test(key));
  const wildcard = node[Object.keys(node).find((key) => key.startsWith('$'))];
  if (random.chance(0.8)) {
    if (rule.includes('newData.isString()')) return random.pick(['a', 'b', 'ab']);
    if (rule.includes('newData.isNumber()')) return random.pick([0, 1, 2]);
    if (rule.includes('newData.isBoolean()')) return random.chance(0.5);
  }
  if (depth === 0 || random.chance(named.length > 0 || wildcard ? 0.1 : 0.7)) return scalar(random);
  const keys = [...random.some(named, 0.85), ...random.some(KEYS, wildcard?.['.validate'] === 'false' ? 0.05 : 0.4)];
  return Object.fromEntries(
    (keys.length > 0 ? keys : ['a']).map((key) => [key, valueFor(random, node[key] ?? wildcard, depth - 1)]),
  );
}

export function requestFor(random, { rules }) {
  const keys = [];
  let node = rules;
  while (keys.length < 5 && random.chance(Object.keys(node).some((key) => key[0] !== '.') ? 0.8 : 0.15)) {
    const named = Object.keys(node).filter((key) => !/^[.$]/.test(key));
    const key = random.pick([...named, ...named, ...KEYS]);
    node = node[key] ?? node[Object.keys(node).find((name) => name.startsWith('$'))] ?? {};
    keys.push(key);
  }
  const operation = random.pick(['read', 'write', 'write', 'write', 'update']);
  const written = (at) => (random.chance(0.15) ? null : valueFor(random, at));
  const value =
    operation === 'update'
      ? Object.fromEntries(['a', ...random.some(['b', 'c'])].map((key) => [key, written(node[key])]))
      : written(node);
  const data = random.chance(0.25) ? null : valueFor(random, rules, 4);
  return { operation, path: `/${keys.join('/')}`, value, data, auth: random.pick([{ uid: 'a' }, { uid: 'b' }, null]) };
}

/** `library` is ours or targaryen. */
export function verdict(library, rules, { operation, path, value, data, auth }) {
  const caller = library.database(rules, data, NOW).as(auth);
  return (operation === 'read' ? caller.read(path, { now: NOW }) : caller[operation](path, value, { now: NOW }))
    .allowed;
}

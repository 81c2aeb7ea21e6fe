// Random requests, aimed by a program's types: most store what could be stored, and some just miss.
import { isObject, overlap, replaced, stored, valueAt } from '../data';
import { membersAt } from '../members';
import { WORDS } from './conditions';

const PLAIN = [...WORDS, 1, 7, 1.5, true, false, 'k0', 'k1', 'k2'];
const JUNK = [...PLAIN, { a: 1 }, { z: 'ann' }];
const CALLERS = [{ uid: 'ann' }, { uid: 'ann' }, { uid: 'bo' }, { uid: 'bo', token: { admin: true } }, null];

/** A value for a place to which several statements give these types. */
function sample(random, types) {
  const members = types.flatMap((type) => (type.members.length > 0 ? [random.pick(type.members)] : []));
  const plain = PLAIN.filter((value) => members.every(({ tests }) => tests.every((test) => test(value))));
  const isOpen = members.some(({ wildcard, isClosed }) => wildcard && !isClosed);
  const named = members.flatMap(({ fields }) => [...fields.keys()]);
  if (plain.length > 0 && (members.some(({ tests }) => tests.length > 0) || (!isOpen && named.length === 0)))
    return random.pick(plain.slice(0, plain[0] === 1 && random.chance(0.4) ? 3 : 2));
  const children = [...new Set([...named, ...(isOpen ? random.some(WORDS, 0.8) : [])])].map((key) => {
    const below = members.flatMap(
      ({ fields, wildcard }) => (named.includes(key) ? fields.get(key) : wildcard?.type) ?? [],
    );
    const isLeftOut = named.includes(key) && below.every(({ mayBeAbsent }) => mayBeAbsent) && random.chance(0.15);
    return [key, isLeftOut ? null : sample(random, below)];
  });
  return stored(Object.fromEntries(children));
}

/** Well-formed data, put together from the records of several samples. */
function state(random, model) {
  let data = null;
  const add = (keys, value) => {
    const grown = replaced(data, keys, value);
    if (model.isWellFormed(replaced(null, keys, value)) && model.isWellFormed(grown)) data = grown;
    else if (isObject(value) && keys.length < 3)
      for (const [key, child] of Object.entries(value)) add([...keys, key], child);
  };
  for (let round = 0; round < 3; round++)
    for (const [key, value] of Object.entries(sample(random, model.roots) ?? {}))
      if (round === 0 || valueAt(data, [key]) === null) add([key], value);
  return data;
}

function pathsIn(value, above = []) {
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([key, child]) => [[...above, key], ...pathsIn(child, [...above, key])]);
}

export function requests(random, model, count) {
  const states = random.times(3, 3, () => state(random, model));
  const sources = [...states, sample(random, model.roots)];
  const paths = [['v'], ...sources.flatMap((data) => pathsIn(data))];
  const main = paths.filter(([key]) => key === 'v');
  const hasRules = (keys) =>
    membersAt(model.roots, keys).some(({ bodies }) => bodies.some(({ rules }) => rules.size > 0));
  const guarded = main.filter((keys) => hasRules(keys) || hasRules(keys.slice(0, -1)));
  const somewhere = () => {
    const keys = random.pick(random.pick([guarded, guarded, main, paths])) ?? ['v'];
    const cut = random.chance(0.3) ? keys.slice(0, 1 + random.below(keys.length)) : keys;
    const fields = membersAt(model.roots, cut).flatMap(({ fields }) => [...fields.keys()]);
    return random.chance(0.07) ? [...cut, random.pick([...fields, 'z', 'ann'])] : cut;
  };
  const written = (keys) => {
    const value = valueAt(random.pick(sources), keys);
    if (random.chance(0.8)) return value;
    const inner = pathsIn(value);
    const other = random.pick([null, null, ...JUNK]);
    return inner.length > 0 && random.chance(0.7) ? replaced(value, random.pick(inner), other) : other;
  };
  const update = (keys) => {
    const siblings = paths.filter((other) => other.length === keys.length && overlap(keys.slice(0, -1), other));
    const chosen = [keys];
    for (const other of random.times(1, 4, () => (random.chance(0.8) && random.pick(siblings)) || somewhere()))
      if (!chosen.some((one) => overlap(one, other))) chosen.push(other);
    const source = random.pick(sources);
    const entry = (one) => [one.join('/'), random.chance(0.85) ? valueAt(source, one) : written(one)];
    return { op: 'update', path: '/', value: Object.fromEntries(chosen.map(entry)) };
  };
  return random.times(count, count, () => {
    const keys = somewhere();
    const path = `/${keys.join('/')}`;
    const write = () => ({ op: 'write', path, value: written(keys) });
    const request = random.either(
      () => ({ op: 'read', path }),
      write,
      write,
      () => update(keys),
    );
    return {
      ...request,
      auth: random.pick(CALLERS),
      now: random.pick([7, 7, 7, 1]),
      data: random.chance(0.05) ? null : random.pick(states),
    };
  });
}

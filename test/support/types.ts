// Random types in the whole language, each with a direct reading: `accepts(value)` knows nothing of rules.

const NAMES = ['a', 'b', 'c-d', '1'];
const isObject = (value) => typeof value === 'object' && value !== null;
const junk = (random) => random.pick(['x', 'long', 'k0', 'k1', 0, 7, true, false, { a: 1 }, { z: 'x' }]);

function scalar(random) {
  const kind = (text, name, samples) => ({
    text,
    accepts: (value) => typeof value === name,
    sample: () => random.pick(samples),
  });
  const refined = (base, condition, test) => ({
    ...base,
    text: `(${base.text} { validate() { ${condition} } })`,
    accepts: (value) => base.accepts(value) && test(value),
  });
  const [string, number] = [kind('String', 'string', ['x', 'long']), kind('Number', 'number', [0, 7])];
  const literals = random.times(1, 2, () => random.pick(['x', 'long', 0, true]));
  return random.pick([
    string,
    number,
    kind('Boolean', 'boolean', [true, false]),
    refined(string, 'this.length < 3', (value) => value.length < 3),
    refined(number, 'this in [7, 8]', (value) => value === 7),
    {
      text: `(${literals.map((value) => JSON.stringify(value)).join(' | ')})`,
      accepts: (value) => literals.includes(value),
      sample: () => random.pick(literals),
    },
  ]);
}

function record(random, fields, rest, declarations) {
  const line = ({ name, optional, type }) => `${name}${optional ? '?' : ''}: ${type.text}`;
  const declare = (heading) => {
    declarations.push(`type T${declarations.length}${heading}`);
    return `T${declarations.length - 1}`;
  };
  const body = (some, extra = []) => `{ ${[...some, ...extra].join(', ')} }`;
  const open = rest ? [`{rest}: ${rest.text}`] : [];
  const [first, ...others] = fields;
  const text = random.either(
    () => body(fields.map(line), open),
    () => declare(` = ${body(fields.map(line), open)};`),
    () =>
      declare(
        ` extends ${declare(` ${body([line(first)])}`)}, ${others.length > 0 ? declare(` ${body(others.map(line))}`) : 'Object'} ${body(open)}`,
      ),
    () =>
      declare(
        ` extends ${declare(` ${body([`${first.name}: "old"`], open)}`)} ${body([`override ${line(first)}`, ...others.map(line)])}`,
      ),
    () =>
      `${declare(`<P> ${body([line({ ...first, type: { text: 'P' } }), ...others.map(line)], open)}`)}<${first.type.text}>`,
  );
  return {
    text,
    accepts: (value) =>
      isObject(value) &&
      fields.every(({ name, optional, type }) =>
        name in value ? type.accepts(value[name]) : optional || type.isMap,
      ) &&
      Object.keys(value).every((key) => fields.some(({ name }) => name === key) || rest?.accepts(value[key])),
    sample: () => {
      const present = fields.filter(({ optional }, position) => position === 0 || !optional || random.chance(0.5));
      return Object.fromEntries([
        ...present.map(({ name, type }) => [name, type.sample()]),
        ...(rest && random.chance(0.5) ? [['z', rest.sample()]] : []),
      ]);
    },
  };
}

function fieldsOf(random, depth, declarations) {
  return [...new Set(random.times(1, 3, () => random.pick(NAMES)))].map((name) => ({
    name,
    optional: random.chance(0.3),
    type: type(random, depth - 1, declarations),
  }));
}

function union(random, members, text) {
  return {
    text,
    accepts: (value) => members.some((member) => member.accepts(value)),
    sample: () => random.pick(members).sample(),
  };
}

export function type(random, depth, declarations) {
  if (depth === 0) return scalar(random);
  const member = (tag) => {
    const object = record(random, [...tag, ...fieldsOf(random, depth, declarations)], undefined, declarations);
    const other = scalar(random);
    return random.chance(0.1) ? union(random, [object, other], `(${object.text} | ${other.text})`) : object;
  };
  return random.either(
    () => scalar(random),
    () =>
      record(
        random,
        fieldsOf(random, depth, declarations),
        random.chance(0.3) ? scalar(random) : undefined,
        declarations,
      ),
    () => {
      const entry = type(random, depth - 1, declarations);
      const keys = random.chance(0.3) ? ['a', 'b'] : undefined;
      return {
        text: keys ? `Map<"a" | "b", ${entry.text}>` : `${entry.text}[]`,
        isMap: true,
        accepts: (value) =>
          isObject(value) &&
          Object.entries(value).every(([key, item]) => (keys?.includes(key) ?? true) && entry.accepts(item)),
        sample: () => Object.fromEntries(random.times(1, 2, () => [random.pick(['a', 'b']), entry.sample()])),
      };
    },
    () => {
      const tag = (value) => ({
        name: 'kind',
        type: { text: `"${value}"`, accepts: (found) => found === value, sample: () => value },
      });
      const members = [
        ...random.times(2, 3, (position) => member([tag(`k${position}`)])),
        ...random.times(0, 1, () => scalar(random)),
      ];
      const either = (some) => union(random, some, `(${some.map(({ text }) => text).join(' | ')})`);
      return either(random.chance(0.3) ? [either(members.slice(0, 2)), ...members.slice(2)] : members);
    },
    () => {
      const members = [...random.times(2, 3, () => member([])), ...random.times(0, 1, () => scalar(random))];
      return union(random, members, `OneOf<${members.map(({ text }) => text).join(', ')}>`);
    },
  );
}

/** A change to one place inside `value`: often to what another sample has there. */
export function childWrite(random, value, other) {
  const key = random.pick([...Object.keys(value), ...Object.keys(isObject(other) ? other : {}), 'z']);
  if (isObject(value[key]) && random.chance(0.6)) {
    const { keys, written } = childWrite(random, value[key], other?.[key]);
    return { keys: [key, ...keys], written };
  }
  return { keys: [key], written: random.pick([other?.[key] ?? null, other?.[key] ?? null, junk(random), null]) };
}

/** Null where nothing is left, as in Firebase. */
export function after(value, [key, ...below], written) {
  if (key === undefined) return written;
  const entries = Object.entries({ ...value, [key]: after(value[key], below, written) }).filter(
    ([, child]) => child !== null,
  );
  return entries.length > 0 ? Object.fromEntries(entries) : null;
}

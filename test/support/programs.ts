// Random programs in the language of firebase-bolt 0.8.4.

export const KEYS = ['a', 'b', 'c'];

function reference(random, scope, depth) {
  const starts = [
    ...(scope.hasThis ? ['this', 'this', 'prior(this)'] : []),
    'root',
    'prior(root)',
    ...scope.parameters,
  ];
  const steps = random.times(0, 2, () =>
    random.either(
      () => `.${random.pick(KEYS)}`,
      () => `.${random.pick(KEYS)}`,
      () => `[${random.pick(['auth.uid', "'a'", ...scope.captures])}]`,
      () => (depth > 0 && random.chance(0.3) ? `[${reference(random, scope, depth - 1)}]` : '.a.parent()'),
    ),
  );
  const text = random.pick(starts) + steps.join('');
  return random.chance(0.1) ? `prior(${text})` : text;
}

function text(random, scope, depth) {
  return random.either(
    () => random.pick(["'a'", '"b"', 'auth.uid', 'key()', ...scope.captures]),
    () => reference(random, scope, depth),
    () => (depth > 0 ? `(${text(random, scope, depth - 1)} + 'b')` : "'ab'"),
    () => `${reference(random, scope, depth)}.${random.pick(['toLowerCase()', "replace('a', 'b')"])}`,
  );
}

function number(random, scope, depth) {
  if (depth <= 0) return random.pick(['0', '1', '2', '-1', '0.5', 'now', reference(random, scope, 0)]);
  const inner = () => number(random, scope, depth - 1);
  return random.either(
    inner,
    () => `${reference(random, scope, depth - 1)}.length`,
    () => `(${inner()} ${random.pick(['+', '-', '*', '/', '%'])} ${inner()})`,
    () => `(${simpleCondition(random, scope, 0)} ? ${inner()} : ${inner()})`,
  );
}

function simpleCondition(random, scope, depth) {
  const equals = random.pick(['==', '!=', '===', '!==']);
  return random.either(
    () => random.pick(['true', 'true', 'false', 'auth != null', 'auth == null']),
    () => `${reference(random, scope, depth)} ${equals} ${random.pick(['null', 'null', 'true', '1'])}`,
    () => `${text(random, scope, depth)} ${equals} ${text(random, scope, depth)}`,
    () =>
      `${number(random, scope, depth)} ${random.pick(['<', '<=', '>', '>=', '=='])} ${number(random, scope, depth)}`,
    () =>
      `${reference(random, scope, depth)}.${random.pick(["includes('a')", "startsWith('a')", 'test(/^[ab]+$/)', 'isString()'])}`,
  );
}

export function condition(random, scope, depth) {
  if (depth <= 0) return simpleCondition(random, scope, 1);
  const inner = () => condition(random, scope, depth - 1);
  return random.either(
    inner,
    inner,
    () => `${inner()} ${random.pick(['&&', '||', 'and', 'or'])} ${inner()}`,
    () => `(${inner()} || ${inner()})`,
    () => `!(${inner()})`,
    () => `${random.pick(['', '!'])}${reference(random, scope, 0)}`,
    () => `((${simpleCondition(random, scope, 0)}) ? ${inner()} : ${inner()})`,
    () => (scope.functions.length > 0 ? `${random.pick(scope.functions)}(${reference(random, scope, 0)})` : inner()),
  );
}

function definition(random, heading, body) {
  return random.pick([`${heading} { ${body} }`, `${heading} { return ${body}; }`, `${heading} = ${body};`]);
}

function methods(random, scope, likelihood) {
  const writes = random.chance(0.6) ? ['write'] : ['create', 'update', 'delete'];
  return random
    .some(['read', 'validate', ...writes], likelihood)
    .map((name) =>
      definition(
        random,
        `${name}()`,
        random.chance(0.3) ? random.pick(['true', 'true', 'false']) : condition(random, scope, 2),
      ),
    );
}

function type(random, names, depth = 2) {
  const simple = () => random.pick(['String', 'Number', 'Boolean', 'Any', 'Object', ...names, ...names]);
  if (depth === 0) return simple();
  const inner = () => type(random, names, depth - 1);
  return random.either(
    simple,
    simple,
    () => `${inner()} | Null`,
    () => `${inner()} | ${inner()}`,
    () => `${simple()}[]`,
    () => `Map<${random.pick(['String', 'Key'])}, ${inner()}>`,
    () => `${random.pick(['Maybe', 'Same', 'Box'])}<${inner()}>`,
  );
}

function typeDeclaration(random, name, names, records, scope) {
  const rules = methods(random, scope, 0.2).join('\n  ');
  if (random.chance(0.35))
    return `type ${name}${random.chance(0.85) ? ` extends ${type(random, names, 1)}` : ''} {\n  ${rules}\n}`;
  if (random.chance(0.1)) return `type ${name} { $w${name}: ${type(random, names)}, ${rules} }`;
  const keys = [...new Set([random.pick(KEYS), ...random.some(KEYS)])];
  const properties = keys.map(
    (key) => `${random.pick([key, `"${key}"`])}: ${type(random, names)}${random.pick([',', ';', ''])}`,
  );
  const base = records.length > 0 && random.chance(0.3) ? ` extends ${random.pick(records)}` : '';
  records.push(name);
  return `type ${name}${base} {\n  ${[...properties, rules].join('\n  ')}\n}`;
}

function path(random, names, scope, level, nesting) {
  const captures = [...scope.captures];
  const segments = random.times(nesting === 0 && random.chance(0.1) ? 0 : 1, 2, (position) => {
    if (random.chance(0.65)) return random.pick(KEYS);
    const name = `x${level + position}`;
    const spelling = random.pick([`{${name}}`, `{${name}=*}`, `{$${name}}`, `$${name}`]);
    captures.push(`$${name}`, ...(spelling.includes('$') ? [] : [name]));
    return spelling;
  });
  const inner = { ...scope, captures };
  const nested =
    nesting < 1 ? random.times(0, 1, () => path(random, names, inner, level + segments.length, nesting + 1)) : [];
  const heading = `${random.pick(['path ', ''])}/${segments.join('/')}${random.chance(0.5) ? ` is ${type(random, names)}` : ''}`;
  return `${heading} {\n  ${[...methods(random, inner, 0.5), ...nested].join('\n  ')}\n}`;
}

export function legacyProgram(random) {
  const functions = [];
  const statements = [
    'type Key extends String { validate() { this.length < 2 } }',
    'type Maybe<T> extends T | Null {}',
    'type Same<T> extends T;',
    'type Box<T> { a: T }',
  ];
  for (const name of ['f', 'g']) {
    const body = condition(random, { hasThis: false, parameters: ['p', 'p', 'prior(p)'], captures: [], functions }, 1);
    statements.push(definition(random, `${random.pick(['function ', ''])}${name}(p)`, body));
    functions.push(name);
  }
  const scope = { hasThis: true, parameters: [], captures: [], functions };
  const names = [];
  const records = [];
  for (const name of ['A', 'B', 'C']) {
    statements.push(typeDeclaration(random, name, names, records, scope));
    names.push(name);
  }
  return [...statements, ...random.times(1, 3, () => path(random, names, scope, 0, 0))].join('\n');
}

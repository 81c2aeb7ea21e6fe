// Random programs: two typed places, of which the second can call the first's methods, and more statements for each.
import { accessRules, condition, FUNCTIONS, validation } from './conditions';
import { CAPTURES, THEMES, type } from './types';

const spell = (segments) => segments.map(({ name, isCapture }) => (isCapture ? `/{${name}}` : `/${name}`)).join('');

const capturesOf = (segments) => segments.filter(({ isCapture }) => isCapture).map(({ name }) => name);

/** Gives the captures new names, which differ from each other. */
function renamed(random, segments) {
  const first = random.below(CAPTURES.length);
  let count = 0;
  return segments.map((segment) =>
    segment.isCapture ? { ...segment, name: CAPTURES[(first + count++) % CAPTURES.length] } : segment,
  );
}

function statement(segments, typeText, lines) {
  return `path ${spell(segments)}${typeText ? ` is ${typeText}` : ''} { ${lines.join(' ')} }`;
}

/** Another statement for the place, for one of its children, or for a key that its wildcard would have matched. */
function another(random, shared, placed) {
  const child = () => {
    if (placed.type.fields && random.chance(0.7)) {
      const { name, type } = random.pick(placed.type.fields);
      return { segments: [...placed.segments, { name }], type };
    }
    if (placed.type.entry) return { segments: [...placed.segments, { isCapture: true }], type: placed.type.entry };
    return placed;
  };
  const hiding = () => {
    const { segments, type } = child();
    const isNew = segments.at(-1).isCapture;
    return isNew ? { segments: segments.with(-1, { name: 'bo' }), type: {}, isNew } : { segments, type };
  };
  const target = random.either(
    () => placed,
    () => placed,
    child,
    child,
    hiding,
  );
  const segments = renamed(random, target.segments);
  const site = { ...shared, method: 'also', captures: capturesOf(segments) };
  if (target.isNew) return statement(segments, 'String', accessRules(random, site, {}, 0.7));
  const lines = [...accessRules(random, site, target.type, 0.4), ...validation(random, site, {})];
  const open =
    target.type.entry && random.chance(0.7)
      ? `{ {${random.pick([...CAPTURES, ...capturesOf(placed.segments)])}}: Any }`
      : 'Any';
  return statement(segments, random.chance(0.7) || lines.length === 0 ? open : undefined, lines);
}

export function program(random) {
  const shared = { declarations: [], targets: [], theme: random.pick(Object.keys(THEMES)) };
  const statements = [];
  for (const [name, depth] of [
    ['r', 1],
    ['v', random.pick(['captures', 'time'].includes(shared.theme) ? [1] : [1, 2, 2, 3])],
  ]) {
    const wildcards = random.times(name === 'r' || shared.theme === 'captures' ? 1 : 0, depth === 1 ? 2 : 1, () => ({
      isCapture: true,
    }));
    const segments = renamed(random, [{ name }, ...wildcards]);
    const site = { ...shared, method: 'ok', captures: capturesOf(segments) };
    const placed = { segments, type: type(random, site, depth) };
    const lines = random.either(
      () => ['write() { true }'],
      () => [`write() { ${condition(random, site, placed.type)} }`],
      () => accessRules(random, site, placed.type, 0.5),
      () => [],
    );
    statements.push(statement(segments, placed.type.text, lines));
    for (const text of random.times(shared.theme === 'captures' ? 1 : 0, 2, () => another(random, shared, placed)))
      statements[random.pick(['push', 'unshift'])](text);
    if (random.chance(shared.theme === 'readonly' ? 0.8 : 0.25)) statements.push(`path /${name} { write() { true } }`);
    shared.targets = [placed];
  }
  return [FUNCTIONS, ...shared.declarations, ...statements].join('\n');
}

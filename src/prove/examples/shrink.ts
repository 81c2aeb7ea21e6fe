// Makes an example as small as it can be while it still shows what it should.

import { type Example, type ExampleStep, isObject, type Json } from '../../diagnostics/example';
import { splitPath } from '../../rules/keys';
import { showPath } from '../../simulate/input';

/** Each try replays the example. A count, not a time, so that the result is the same everywhere. */
const MOST_TRIES = 1500;

export function shrink(first: Example, shows: (example: Example) => boolean): Example {
  let example = first;
  let tries = 0;
  for (let isSmaller = true; isSmaller; ) {
    isSmaller = false;
    for (const candidate of smallerExamples(example)) {
      if (++tries > MOST_TRIES) return example;
      isSmaller = shows(candidate);
      if (isSmaller) example = candidate;
      if (isSmaller) break;
    }
  }
  return example;
}

function* smallerExamples(example: Example): Iterable<Example> {
  const { steps } = example;
  if (example.data !== null) yield { ...example, data: null };
  for (const [position, step] of steps.entries())
    for (const smaller of smallerSteps(step)) yield { ...example, steps: steps.with(position, smaller) };
  for (const data of withLess(example.data)) yield { ...example, data };
  // What a write only passes on must go from the data and the value at once.
  for (const [position, step] of steps.entries()) {
    if (step.operation !== 'write') continue;
    for (const keys of pathsIn(step.value ?? null)) {
      const value = without(step.value ?? null, keys);
      yield {
        ...example,
        data: without(example.data, [...splitPath(step.path), ...keys]),
        steps: steps.with(position, { ...step, value }),
      };
    }
  }
}

function* smallerSteps(step: ExampleStep): Iterable<ExampleStep> {
  const { auth, operation, path, query, value = null, allowed } = step;
  if (operation === 'update' && isObject(value)) {
    const entries = Object.entries(value);
    for (const [keys, one] of entries)
      yield { auth, operation: 'write', path: showPath(splitPath(`${path}/${keys}`)), value: one, allowed };
    if (entries.length > 2)
      for (const entry of entries)
        yield { ...step, value: Object.fromEntries(entries.filter((other) => other !== entry)) };
    for (const [keys, one] of entries)
      for (const less of withLess(one)) yield { ...step, value: { ...value, [keys]: less } };
  }
  if (operation === 'write') for (const less of withLess(value)) yield { ...step, value: less };
  if (query) yield { auth, operation, path, allowed };
  if (query) for (const less of withLess(query)) if (isObject(less)) yield { ...step, query: less };
  for (const less of withLess(auth)) if (isObject(less) && 'uid' in less) yield { ...step, auth: less };
}

/** The value with one part left out, or made a plain value. Larger parts come first. */
function* withLess(value: Json): Iterable<Json> {
  const paths = pathsIn(value);
  for (const keys of paths) yield without(value, keys);
  for (const keys of [[], ...paths]) {
    const part = keys.reduce<Json | undefined>((outer, key) => (isObject(outer) ? outer[key] : undefined), value);
    if (isObject(part)) yield replaced(value, keys, part['.value'] ?? true);
    else if (part !== null && part !== true && keys.length > 0 && typeof part === 'boolean')
      yield replaced(value, keys, true);
  }
}

function pathsIn(value: Json): string[][] {
  const pending: [string[], Json][] = [[[], value]];
  for (const [keys, part] of pending)
    if (isObject(part)) for (const [key, inner] of Object.entries(part)) pending.push([[...keys, key], inner]);
  return pending.slice(1).map(([keys]) => keys);
}

function without(value: Json, keys: readonly string[]): Json {
  return replaced(value, keys, null);
}

/** An object that loses its last child goes too. */
function replaced(value: Json, [key, ...below]: readonly string[], part: Json): Json {
  if (key === undefined) return part;
  if (!isObject(value)) return value;
  const entries = Object.entries(value)
    .map(([name, inner]) => [name, name === key ? replaced(inner, below, part) : inner] as const)
    .filter(([, inner]) => inner !== null);
  return entries.length > 0 ? Object.fromEntries(entries) : null;
}

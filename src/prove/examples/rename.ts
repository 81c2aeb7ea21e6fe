// Gives the strings and numbers of an example values that a person would have chosen.

import {
  type Example,
  type ExampleStep,
  isObject,
  type Json,
  type JsonObject,
  USUAL_TIME,
} from '../../diagnostics/example';
import { splitPath } from '../../rules/keys';
import { nodeFor, type RuleNode } from '../../rules/tree';
import { showPath } from '../../simulate/input';
import { NAMES_A_PERSON, PEOPLE, stemOf } from '../plot/samples';
import { looksLikeTime } from './plain-numbers';

/** `isFixed` holds for the strings that the rules themselves mention. */
export function rename(
  first: Example,
  rules: RuleNode,
  isFixed: (text: string) => boolean,
  shows: (example: Example) => boolean,
): Example {
  let example = withoutChanceTexts(first, isFixed, shows);
  const atUsualTime = { ...substitute(example, first.now, USUAL_TIME), now: USUAL_TIME };
  if (first.now < USUAL_TIME && shows(atUsualTime)) example = atUsualTime;
  const roles = rolesIn(example, rules);
  const used = new Set(roles.keys());
  for (const [value, role] of roles) {
    if (typeof value === 'string' ? isFixed(value) : looksLikeTime(value)) continue;
    const names =
      typeof value === 'string' ? namesFor(role, value) : [1, 2].filter(() => ![1, 2, example.now].includes(value));
    for (const name of names
      .filter((other) => !used.has(other) && !(typeof other === 'string' && isFixed(other)))
      .slice(0, 3)) {
      const candidate = substitute(example, value, name);
      if (!shows(candidate)) continue;
      example = candidate;
      used.add(name);
      break;
    }
  }
  return example;
}

/** Where any text will do, the solver may pick one from the rules. Which one depends on what it was asked before. */
function withoutChanceTexts(
  first: Example,
  isFixed: (text: string) => boolean,
  shows: (example: Example) => boolean,
): Example {
  const textsIn = (value: Json | undefined): string[] =>
    typeof value === 'string' ? [value] : value && isObject(value) ? Object.values(value).flatMap(textsIn) : [];
  const texts = new Set([first.data, ...first.steps.map(({ value }) => value)].flatMap(textsIn));
  let example = first;
  for (const [position, text] of [...texts].filter(isFixed).entries()) {
    const free = (value: Json): Json =>
      isObject(value)
        ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, free(inner)]))
        : value === text
          ? `any${position}`
          : value;
    const steps = example.steps.map((step) => (step.value === undefined ? step : { ...step, value: free(step.value) }));
    const candidate = { ...example, data: free(example.data), steps };
    if (shows(candidate)) example = candidate;
  }
  return example;
}

function namesFor(role: string, value: string): string[] {
  const [, domain] = /^[^@]*(@.+)$/.exec(value) ?? [];
  if (domain) return ['ann@example.com', `ann${domain}`, `bob${domain}`];
  if (NAMES_A_PERSON.test(role.replace(/^\$/, ''))) return PEOPLE;
  const numbered = (word: string): string[] => [1, 2, 3, 4, 5, 6].map((number) => `${word}${number}`);
  if (role.startsWith('$')) return numbered(stemOf(role));
  return ['text', 'more text', ...numbered('text')];
}

/** Each string and number, with the name of the wildcard or field where it first stands. Callers come first. */
function rolesIn({ data, steps }: Example, rules: RuleNode): Map<string | number, string> {
  const roles = new Map<string | number, string>();
  const note = (value: Json | undefined, role: string): void => {
    if ((typeof value === 'string' || typeof value === 'number') && !roles.has(value)) roles.set(value, role);
  };
  const descend = (node: RuleNode | undefined, keys: readonly string[]): RuleNode | undefined =>
    keys.reduce((above, key) => {
      if (!above?.children.has(key) && !key.startsWith('.')) note(key, above?.wildcard?.name ?? '$key');
      return above && nodeFor(above, key);
    }, node);
  const values: [Json, string][] = [];
  const walk = (value: Json, node: RuleNode | undefined, role: string): void => {
    if (!isObject(value)) values.push([value, role]);
    else for (const [key, inner] of Object.entries(value)) walk(inner, descend(node, splitPath(key)), key);
  };
  for (const { auth } of steps) note(auth?.uid, 'uid');
  for (const { path, value = null } of steps)
    walk(value, descend(rules, splitPath(path)), splitPath(path).at(-1) ?? '');
  walk(data, rules, '');
  for (const { auth, query = null } of steps) for (const part of [auth, query]) walk(part, undefined, '');
  for (const [value, role] of values) note(value, role);
  return roles;
}

export function substitute({ data, now, steps }: Example, from: string | number, to: string | number): Example {
  const inPath = (path: string): string =>
    path
      .split('/')
      .map((key) => (key === from ? to : key))
      .join('/');
  const inObject = (object: JsonObject): JsonObject =>
    Object.fromEntries(Object.entries(object).map(([key, inner]) => [inPath(key), inValue(inner)]));
  const inValue = (value: Json): Json =>
    isObject(value)
      ? inObject(value)
      : value === from
        ? to
        : typeof value === 'string' && value.includes('/')
          ? inPath(value)
          : value;
  const inStep = (step: ExampleStep): ExampleStep => ({
    ...step,
    auth: step.auth && inObject(step.auth),
    path: showPath(splitPath(inPath(step.path))),
    ...(step.query && { query: inObject(step.query) }),
    ...(step.value !== undefined && { value: inValue(step.value) }),
  });
  return { data: inValue(data), now, steps: steps.map(inStep) };
}

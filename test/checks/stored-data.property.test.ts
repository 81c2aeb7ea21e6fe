// Servers bypass rules, so stored data may hold what validation keeps clients from writing.
import { expect, test } from 'vitest';
import { outcomesOfPromises } from '../../src/checks/shared/promise-outcome';
import { loadProver } from '../../src/cli/proving';
import { database } from '../../src/index';
import { treeOf } from '../support/prover';
import { forAll } from '../support/random';
import { NOW, rulesOf } from '../support/rules';

/** A declared type, and the values of it that a server may store. */
const TYPES = [
  ['Boolean', [true, false]],
  ['"due" | "paid"', ['due', 'paid']],
  ['String', ['due', 'paid', 'ann']],
  ['Number', [0, 1]],
  ['Any', [true, 'paid', 1]],
  ['1 | "paid"', [1, 'paid']],
  ['"due" | String { validate() { false } }', ['due', 'paid', 'ann']],
  ['Number { validate() { false } } | Boolean { validate() { false } }', [1, true]],
];
const VALUES = [true, false, 'due', 'paid', 'ann', 0, 1];

/** Each has its meaning in JavaScript, so that the judge shares nothing with the prover. */
function testOf(random, record, fields) {
  const [name, value] = [random.pick(fields), random.pick(VALUES)];
  const field = `${record}.${name}`;
  return random.pick([
    [`${field} == ${JSON.stringify(value)}`, (stored) => stored[name] === value],
    [`${field} == ${JSON.stringify(value)}`, (stored) => stored[name] === value],
    [`${field} != null`, (stored) => name in stored],
    [`${field} == null`, (stored) => !(name in stored)],
    [`${field}.isString()`, (stored) => typeof stored[name] === 'string'],
  ]);
}

/** A validation of the kind that keeps a value, a field or a whole member for the server. */
function reservation(random, fields) {
  const [[a], [b]] = [testOf(random, 'this', fields), testOf(random, 'this', fields)];
  const [name, value] = [random.pick(fields), JSON.stringify(random.pick(VALUES))];
  const forms = [
    `!(${a})`,
    `this.${name} != ${value}`,
    `this.${name} == ${value}`,
    `this.${name} in [${value}]`,
    'false',
  ];
  return random.pick([
    ...forms,
    `!this.hasChild("${name}")`,
    `!(${a} && ${b})`,
    `${a} ? false : true`,
    `!this.exists()`,
  ]);
}

function memberOf(random, tag) {
  const fields = ['p', 'q'].map((name) => ({ name, type: random.pick(TYPES), isOptional: random.chance(0.5) }));
  const own = () => random.pick(['', '', ' { validate() { false } }', ' { validate() { this != "paid" } }']);
  const lines = fields.map(({ name, type, isOptional }) => `${name}${isOptional ? '?' : ''}: (${type[0]})${own()}`);
  const stored = () =>
    Object.fromEntries([
      ['kind', tag],
      ...fields
        .filter(({ isOptional }) => !isOptional || random.chance(0.6))
        .map(({ name, type }) => [name, random.pick(type[1])]),
      ...random.some([['extra', true]], 0.3),
    ]);
  return { text: `{ kind: "${tag}", ${lines.join(', ')}, validate() { ${reservation(random, ['p', 'q'])} } }`, stored };
}

test('no request breaks a proved promise, whatever a server has stored within the declared types', async () => {
  const prover = await loadProver();
  const seen = { proved: 0, brokenByServerData: 0 };
  forAll(80, (random) => {
    const members = random.times(1, 2, (position) => memberOf(random, ['due', 'paid'][position]));
    const verb = random.pick(['read', 'delete']);
    const record = verb === 'read' ? 'this' : 'prior(this)';
    const [opening, opens] = testOf(random, record, ['p', 'q', 'kind', 'extra']);
    const source = `type T = ${members.map(({ text }) => text).join(' | ')};
      path /a/{id} is T {
        ${verb}() { ${record} != null && (auth != null || ${opening}) }
        never ${verb}() { auth == null }
      }`;
    const rules = { rules: rulesOf(source) };
    const writable = { rules: rulesOf(source.replace(/path .*/s, 'path /a/{id} is T { write() { true } }')) };
    const breaches = random
      .times(40, 40, () => random.pick(members).stored())
      .filter((stored) => {
        const caller = database(rules, { a: { x: stored } }, NOW).as(null);
        const isAllowed = (verb === 'read' ? caller.read('/a/x') : caller.write('/a/x', null)).allowed;
        expect(isAllowed, source).toBe(opens(stored));
        return isAllowed;
      });
    const [outcome] = outcomesOfPromises(treeOf(source), prover, NOW);
    const isProved = outcome?.kind === 'proved';
    if (isProved) expect(breaches, source).toEqual([]);
    seen.proved += Number(isProved);
    const isRightful = (stored) => database(writable, null, NOW).write('/a/x', stored).allowed;
    seen.brokenByServerData += Number(breaches.length > 0 && !breaches.some(isRightful));
  });
  expect(Math.min(seen.proved, seen.brokenByServerData), JSON.stringify(seen)).toBeGreaterThan(8);
});

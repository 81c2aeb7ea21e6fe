// Code that the help of a hole suggests compiles in the rule that it is about.

import { expect, test } from 'vitest';
import { subjectsOf } from '../../src/cli/check-subjects';
import { check } from '../support/check';
import { app, rulesOf } from '../support/rules';

/** `HERE` is the rule with the hole. */
const PROGRAMS = [
  ['path /notes/{memberId} { read() { auth.uid == memberId } write() { HERE } }', 'auth.uid == memberId'],
  ['path /users/{uid}/notes/{id} { write() { HERE } }', 'auth.uid == uid'],
  ['path /users/{uid}/phone { read() { HERE } write() { auth.uid == uid } }', 'auth.uid == uid'],
  ['path /docs/{id} { read() { this["owner-id"] == auth.uid } write() { HERE } }', 'owner-id'],
  ['path /docs/{id} { read() { this.meta.owner == auth.uid } /text { write() { HERE } } }', 'meta.owner'],
  ['type Note { write() { HERE } } path /users/{uid}/note is Note;', undefined],
  ['type Note { write() { HERE } } path /users/{uid}/note is Note; path /shared/{id} is Note;', undefined],
  ['path /orders/{id} { write() { HERE } }', undefined],
  ['path /users { write() { HERE } /{uid} { read() { auth.uid == uid } } }', undefined],
];

const suggestionsIn = (findings) =>
  findings.flatMap(({ code, help }) =>
    ['open-write', 'open-read', 'any-user'].includes(code) ? (/test `(.*?)`\./.exec(help)?.[1] ?? []) : [],
  );
const errorsIn = (name, content) =>
  subjectsOf([{ name, content }]).problems.filter(({ severity }) => severity === 'error');

test.each(PROGRAMS.flatMap(([source, word]) => ['true', 'auth !== null'].map((rule) => [source, rule, word])))(
  'in %s, with %s',
  async (source, rule, word) => {
    const inBolt = suggestionsIn((await check(source.replace('HERE', rule))).findings);
    if (word) expect(inBolt).toEqual([expect.stringContaining(word)]);
    for (const code of inBolt) expect(errorsIn('rules.bolt', source.replace('HERE', code)), code).toEqual([]);

    const json = JSON.stringify({ rules: rulesOf(source.replace('HERE', 'now == 7')) });
    const withRule = (code) => json.replace('"now == 7"', () => JSON.stringify(code));
    const inJson = suggestionsIn((await check(withRule(rule), 'rules.json')).findings);
    if (word) expect(inJson).toHaveLength(1);
    for (const code of inJson) expect(errorsIn('rules.json', withRule(code)), code).toEqual([]);
  },
);

test('code that leaves a record to its owner still lets it be created', async () => {
  const source = 'path /docs/{id} is { owner: String } { write() { HERE } }';
  const [code] = suggestionsIn((await check(source.replace('HERE', 'auth != null'))).findings);
  const { write } = app(source.replace('HERE', code));
  const data = { docs: { a: { owner: 'bob' } } };
  expect(['a', 'b'].map((id) => write(`docs/${id}`, { owner: 'ann' }, { data }))).toEqual([false, true]);
});

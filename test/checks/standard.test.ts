// The checks judge the built-ins and `readonly` as they judge the same rules spelt out.

import { expect, test } from 'vitest';
import { STANDARD_SOURCE } from '../../src/resolve/standard';
import { check, labels } from '../support/check';

const OWN = '{ read() { isCurrentUser(id) } write() { isCurrentUser(id) } }';
const found = async (source) => labels((await check(source)).problems).sort();

test.each([
  [`path /u/{id} is { n: Integer, at: CurrentTimestamp, t: Text<1, 9>, b?: Between<0, 5> } ${OWN}`, []],
  [`path /u/{id} is { n: String, at: InitialTimestamp } ${OWN}`, []],
  [`path /u/{id} is { n: String, at?: InitialTimestamp } ${OWN}`, ['delete-skips-validate']],
  ['path /u { write() { isSignedIn() } /{id} { read() { isCurrentUser(id) } } }', ['any-user']],
  ['path /d/{id} is { owner: String } { write() { isCurrentUser(this.owner) } }', ['takeover']],
  ['path /d/{id} is { owner: String } { delete() { isCurrentUser(this.owner) } }', ['never-allowed']],
  ['path /d/{id} { read() { isCurrentUser("ann") || auth.token.banned != true } }', ['signed-out']],
  [`path /u/{id} ${OWN} path /log { read() { isSignedIn() && root.u[auth.uid].admin } }`, ['self-grant']],
  ['path /u/{id} is Integer { write() { isSignedIn() } validate() { isCurrentUser(id) } }', ['delete-skips-validate']],
  [`path /u/{id} is Between<5, 1> ${OWN}`, undefined],
  ['path /d/{id} is { owner: String } { read() { isCurrentUser(this.onwer) } }', undefined],
])('%s', async (source, expected) => {
  const { problems } = await check(source);
  // A program's own copy of the definitions takes their place.
  const speltOut = await found(`${source}\n${STANDARD_SOURCE.text}`);
  expect(labels(problems).sort()).toEqual(speltOut);
  if (expected) expect(speltOut).toEqual(expected);
  for (const { span, notes = [] } of problems)
    for (const each of [span, ...notes.map((note) => note.span)]) expect(each.source.name).toBe('rules.bolt');
});

test.each([
  `path /u/{id} is { n: String, readonly at?: InitialTimestamp } ${OWN}`,
  `path /u/{id} is { n: String, readonly a: Number, readonly b?: { x: Number, y?: String } } ${OWN}`,
  `path /u/{id} is { readonly a: Number } | String ${OWN}`,
  `path /u/{id} is { n: String, inner: { readonly a?: Number, b: String } } ${OWN}`,
  `path /u/{id} is { kind: "a", readonly x: Number } | { kind: "b", y: Number } ${OWN}`,
  'path /d/{id} is { readonly by: String, t: String } { create() { isCurrentUser(this.by) } update() { isCurrentUser(this.by) } }',
])('readonly draws no warning in %s', async (source) => {
  expect(await found(source)).toEqual([]);
});

// Following the help of a finding closes its hole, and leaves no other.

import { expect, test } from 'vitest';
import { checkBoth, labels, verdicts } from '../support/check';

const HELPERS = '\nuser() { auth != null }\nme(id) { user() && auth.uid == id }\ntype Doc { owner: String }';
const FIXED = 'validate() { prior(this) == null || this == prior(this) }';
const ADMIN_ONLY = 'validate() { auth.token.admin == true }';

/** In a case, `«a»b»` is the place of the fix: `a` stands there before it, and `b` after. */
async function follow(code, help, source) {
  const [before, after] = ['$1', '$2'].map((side) => source.replace(/«(.*?)»(.*?)»/g, side) + HELPERS);
  const [wrong, right] = [await checkBoth(before), await checkBoth(after)];
  expect(wrong.bolt.findings.find((finding) => finding.code === code)?.help).toContain(help);
  for (const { findings } of [right.bolt, right.json])
    expect(labels(findings.filter(({ severity }) => severity !== 'advice'))).toEqual([]);
  return { wrong, right };
}

test.each([
  ['self-grant', '`prior(root)`', 'path /staff/{id} { write() { user() && «root»prior(root)».staff[auth.uid].boss } }'],
  [
    'self-grant',
    'one by one',
    'path /users/{id}«»/name» { write() { me(id) } } path /logs { read() { user() && root.users[auth.uid].admin } }',
  ],
  [
    'self-grant',
    'if anybody may choose',
    'path /rooms/{room} { read() { user() && this.members[auth.uid] } «/members»/requests»/{id} { write() { me(id) } } }',
  ],
  [
    'takeover',
    'test its stored owner',
    'path /docs/{id} is Doc { write() { me(this.owner)«» && (prior(this) == null || me(prior(this).owner))» } }',
  ],
  ['takeover', 'only creating', 'path /docs/{id} is Doc { «write»create»() { me(this.owner) } }'],
  [
    'cannot-revoke',
    'Move the wider one',
    'path /a«»/open» { read() { user() } } path /a/secret { read() { me("ann") } }',
  ],
  [
    'cannot-revoke',
    'Move the wider one',
    'path /a/{id}«»/name» { write() { me(id) } } path /a/{id}/score { write() { me(id) && auth.token.judge } }',
  ],
  ['signed-out', '`auth != null` first', 'path /a { read() { «»auth != null && »auth.token.banned != true } }'],
  [
    'signed-out',
    '`auth != null` first',
    'path /d/{id} { write() { «»auth != null && »prior(this).owner == auth.uid } }',
  ],
  [
    'signed-out',
    'from `prior(this)`',
    'path /d/{id} is Doc { delete() { «this»auth != null && prior(this)».owner == auth.uid } }',
  ],
  [
    'open-write',
    '`auth != null && auth.uid == uid`',
    'path /a/{uid} is String { write() { «true»auth != null && auth.uid == uid» } }',
  ],
  ['open-write', '`create()`', 'path /a/{id} { «write»create»() { true } }'],
  [
    'any-user',
    '`auth != null && auth.uid == uid`',
    'path /a/{uid} { read() { me(uid) } write() { «auth != null»auth != null && auth.uid == uid» } }',
  ],
  [
    'delete-skips-validate',
    'to the write rule',
    `path /news/{id} { write() { user()« } ${ADMIN_ONLY}» && auth.token.admin == true }» }`,
  ],
  [
    'delete-skips-validate',
    'field required',
    `path /u/{id} is { name: String, plan: Plan« | Null»» } { write() { me(id) } } type Plan extends String { ${ADMIN_ONLY} }`,
  ],
  [
    'delete-skips-validate',
    "parent's validation",
    `path /u/{id} { write() { me(id) } «/plan { ${ADMIN_ONLY} }»validate() { this.plan == prior(this).plan || auth.token.admin == true }» }`,
  ],
  [
    'delete-skips-validate',
    'field required',
    `path /u/{id} is { name: String, born«?»»: Number } { write() { me(id) } /born { ${FIXED} } }`,
  ],
  [
    'weak-email',
    'from its @ on',
    'path /a { read() { «auth.token.email.endsWith("»auth.token.email_verified == true && auth.token.email.endsWith("@»school.org") } }',
  ],
  [
    'weak-email',
    'once it is verified',
    'path /a { read() { «»auth.token.email_verified == true && »auth.token.email.endsWith("@school.org") } }',
  ],
])('%s, %s: the example is then denied in %s', async (code, help, source) => {
  const { wrong, right } = await follow(code, help, source);
  for (const form of ['bolt', 'json']) {
    const { example } = wrong[form].findings.find((finding) => finding.code === code);
    expect(verdicts(wrong[form].root, example)).not.toContain(false);
    expect(verdicts(right[form].root, example).at(-1), JSON.stringify(example)).toBe(false);
  }
});

const request = (operation, value, data) => ({
  data,
  now: 1_800_000_000_000,
  steps: [{ auth: { uid: 'ann' }, operation, path: '/d/a', value }],
});
const STORED = { d: { a: { owner: 'ann' } } };
const CREATE = request('write', { owner: 'ann' }, null);
const DELETE = request('write', null, STORED);
const READ = request('read', undefined, STORED);

test.each([
  ['`prior(this)`', 'path /d/{id} is Doc { delete() { me(«this»prior(this)».owner) } }', DELETE],
  ['`this`', 'path /d/{id} is Doc { create() { me(«prior(this)»this».owner) } }', CREATE],
  ['Replace the date', 'path /d/{id} { read() { «now < 1600000000000»me(this.owner)» } }', READ],
  [
    'side by side',
    'path /d/{id} is Own { delete() { me(prior(this).owner) } «} type Own extends Doc { »»create() { me(this.owner) } }«» type Own extends Doc {}»',
    DELETE,
  ],
  [
    'in the validation',
    'path /d/{id} is Doc { create() { me(this.owner) } validate() { «»prior(this) == null || »this.owner == prior(this).owner } }',
    CREATE,
  ],
  ['Mend the condition', 'path /d/{id} { read() { me("ann") «&&»||» me("bo") } }', READ],
])('never-allowed, %s: the request is then allowed in %s', async (help, source, example) => {
  const { wrong, right } = await follow('never-allowed', help, source);
  for (const form of ['bolt', 'json'])
    expect([verdicts(wrong[form].root, example), verdicts(right[form].root, example)]).toEqual([[false], [true]]);
});

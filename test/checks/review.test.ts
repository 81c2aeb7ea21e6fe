// What a reviewer finds, beside what only looks like it, and how the findings are told.

import { describe, expect, test } from 'vitest';
import { check, labels } from '../support/check';

const json = (rules) => JSON.stringify({ rules }, null, 2);
const run = (source) => (typeof source === 'string' ? check(source) : check(json(source), 'rules.json'));
const findings = async (source) => (await run(source)).findings;
const lineOf = ({ span }) => span.source.position(span.start).line;

const USER = 'auth != null';
const OWN = 'auth != null && auth.uid == $uid';
const CREW = "auth != null && root.child('crews').child($ship).hasChild(auth.uid)";
const kept = (field) => `auth != null && (!data.exists() || data.child('${field}').val() == auth.uid)`;

const each = (cases) =>
  test.each(cases)('%s', async (_, source, ...expected) => expect(labels(await findings(source))).toEqual(expected));

describe('open-read', () =>
  each([
    ['a root that users write to', { '.read': true, moods: { $uid: { '.write': OWN } } }, 'open-read'],
    ['a root that nobody writes to', { '.read': USER }, 'advice open-read'],
    ['a private name', { billing_history: { '.read': USER } }, 'open-read'],
    [
      'a private field',
      'path /rsvps is { mobile: String }[] { read() { true } /{r} { create() { true } } }',
      'open-read',
    ],
    [
      'a flag about a private field',
      'path /rsvps is { hasMobile: Boolean }[] { read() { true } /{r} { create() { true } } }',
    ],
    ['a word that only contains a hint', { secretariat: { '.read': true } }],
    [
      'what staff publish',
      'path /desks is { phone: String }[] { read() { true } write() { auth.token.staff == true } }',
    ],
    [
      'addresses, for users',
      'path /folk is { email: String }[] { read() { isSignedIn() } /{u} { write() { isCurrentUser(u) } } }',
      'advice open-read',
    ],
    [
      'an anonymous account',
      { plans: { '.read': "auth.token.firebase.sign_in_provider == 'anonymous'" } },
      'open-read',
    ],
    [
      'a negative role test',
      { plans: { '.read': "auth != null && root.child('rank').child(auth.uid).val() != 'cadet'" } },
      'open-read',
    ],
    ['a ban', { plans: { '.read': "auth != null && root.child('state').child(auth.uid).val() != 'banned'" } }],
    ['`||` for `&&`', { plans: { $uid: { '.read': 'auth != null || auth.uid == $uid' } } }, 'open-read'],
    ['a list of invitation codes', { inviteCodes: { '.read': USER } }, 'open-read'],
    ['one invitation code', { inviteCodes: { $code: { '.read': USER } } }],
    [
      'a query for their own',
      { invoices: { '.read': "query.orderByChild == 'to' && query.equalTo == auth.uid && auth != null" } },
    ],
    ['a long key', { invoices: { $id: { '.read': '$id.matches(/^[0-9a-f]{32}$/)' } } }],
    ['a short one', { invoices: { $id: { '.read': '$id.matches(/^[0-9]{6}$/)' } } }, 'open-read'],
  ]));

describe('forged-author', () =>
  each([
    ['a field that later rules trust', { odes: { $o: { '.write': kept('writer') } } }, 'forged-author'],
    [
      'a field that is only declared',
      'path /odes/{o} is { created_by: String } { create() { isSignedIn() } }',
      'forged-author',
    ],
    [
      'what may be a display name',
      'path /odes/{o} is { author: String } { create() { isSignedIn() } }',
      'advice forged-author',
    ],
    ['a recipient', { parcels: { $p: { '.write': kept('recipientId') } } }],
    [
      'a test on the field itself',
      { odes: { $o: { '.write': kept('uid'), uid: { '.validate': 'newData.val() == auth.uid' } } } },
    ],
    ['one who acts for others', 'path /odes/{o} is { authorId: String } { create() { auth.token.editor == true } }'],
    [
      'a branch that forgets the caller',
      { folk: { $uid: { '.write': '!data.exists() || auth.uid == $uid' } } },
      'forged-author',
    ],
  ]));

describe('any-user', () =>
  each([
    ['records with no owner field', { sketches: { $s: { '.write': USER } } }, 'any-user'],
    ['a verified address', { sketches: { '.write': 'auth.token.email_verified == true' } }, 'any-user'],
    ['a provider', { sketches: { '.write': "auth.provider == 'password'" } }, 'any-user'],
    [
      'a negative role test',
      { inns: { $i: { '.write': "auth != null && root.child('rank').child(auth.uid).val() != 'cadet'" } } },
      'any-user',
    ],
    ['a count of likes', { odes: { $o: { likes: { '.write': USER } } } }, 'advice any-user'],
    ['a counter', { odes: { $o: { n: { '.write': 'auth != null && newData.val() == data.val() + 1' } } } }],
    [
      'what is left of a deleted record',
      { logs: { $ship: { '.write': "auth != null && !newData.exists() && !root.child('ships').hasChild($ship)" } } },
    ],
    [
      'a stored password',
      {
        safes: {
          $s: {
            '.write':
              "auth != null && newData.child('pin').val() == root.child('pins').child($s).val() && newData.hasChild('pin')",
          },
        },
      },
    ],
  ]));

describe('outsider-write', () => {
  const log = (name, write) => ({ [name]: { $ship: { '.read': CREW, $e: { '.write': write } } } });
  each([
    ['an entry', log('logs', 'auth != null && !data.exists()'), 'outsider-write'],
    ['an entry of their own', log('logs', 'auth != null && auth.uid == $e'), 'outsider-write'],
    ['a request to join', log('joinRequests', 'auth != null && auth.uid == $e')],
    ['a member', log('logs', `${CREW} && !data.exists()`)],
    ['an inbox', { post: { $uid: { '.read': OWN, $m: { '.write': 'auth != null && !data.exists()' } } } }],
  ]);
});

describe('null-match', () => {
  const plans = (shape, more = '') =>
    `path /plans/{p} ${shape} { read() { isSignedIn() && ${more}auth.token.wing == this.wing } }`;
  each([
    ['an optional field', plans('is { name: String, wing?: String }'), 'null-match'],
    ['a required one', plans('is { wing: String }')],
    ['a claim that must be there', plans('', 'auth.token.wing != null && ')],
    ['a deletion', 'path /plans/{p} { delete() { isSignedIn() && this.keys[auth.uid] == this.key } }', 'null-match'],
  ]);
});

describe('self-grant', () => {
  const request = (status) => ({
    friendRequests: {
      $r: {
        '.write':
          "auth != null && (data.exists() ? data.child('to').val() == auth.uid : newData.child('from').val() == auth.uid)",
        status: { '.validate': status },
      },
    },
  });
  each([
    ['a sender who approves', request('newData.isString()'), 'self-grant'],
    ['a sender who cannot', request("data.parent().exists() || newData.val() == 'pending'")],
    [
      'an identity of their own choice',
      'path /ids/{u} is String { create() { isCurrentUser(u) } }\npath /hands/{p} { read() { isSignedIn() && root.ids[auth.uid] == p } }',
      'self-grant',
    ],
    [
      'a member who becomes admin',
      'path /clubs/{c}/roles { update() { isSignedIn() && prior(this)[auth.uid] != null } }\npath /funds/{c} { read() { isSignedIn() && root.clubs[c].roles[auth.uid] == "admin" } }',
      'self-grant',
    ],
    [
      'a founder',
      'path /clubs/{c} { create() { isSignedIn() } }\npath /funds/{c} { read() { isSignedIn() && root.clubs[c].roles[auth.uid] == "admin" } }',
    ],
    [
      'a flag that only the app reads',
      'path /folk/{u} is { isAdmin: Boolean } { write() { isCurrentUser(u) } }',
      'self-grant',
    ],
  ]);
});

describe('delete-skips-validate', () =>
  each([
    [
      'a mark that only a server sets',
      { folk: { $uid: { '.write': OWN, suspended: { '.validate': false } } } },
      'delete-skips-validate',
    ],
    ['a key that is merely closed', { folk: { $uid: { '.write': OWN, $other: { '.validate': false } } } }],
    [
      'a deadline',
      'path /bets/{m}/{u} is Number { write() { isCurrentUser(u) } validate() { now < root.matches[m].start } }',
      'delete-skips-validate',
    ],
    [
      'a vote that is cast once',
      { votes: { $uid: { '.write': OWN, '.validate': '!data.exists()' } } },
      'delete-skips-validate',
    ],
  ]));

describe('never-allowed', () =>
  each([
    [
      "an entry's field, read on the list",
      { odes: { '.read': "auth != null && data.child('by').val() == auth.uid", '.indexOn': 'by' } },
      'never-allowed',
    ],
    [
      'creating, asked of the list',
      { queue: { '.write': 'auth != null && !data.exists()', $q: { '.validate': 'newData.isString()' } } },
      'never-allowed',
    ],
    [
      'a required field that is forbidden',
      {
        odes: {
          $o: { '.write': 'auth.token.poet == true', '.validate': "newData.hasChild('a')", $k: { '.validate': false } },
        },
      },
      'never-allowed',
    ],
    [
      'an owner who must be stored already',
      {
        odes: {
          $o: {
            '.write': "auth != null && data.child('by').val() == auth.uid",
            by: { '.validate': 'newData.val() == auth.uid' },
          },
        },
      },
      'never-allowed',
    ],
    [
      'records that a server makes',
      { odes: { $o: { '.write': "auth != null && data.child('by').val() == auth.uid" } } },
    ],
    [
      'a branch that only a creation reaches',
      { odes: { $o: { '.write': "auth.token.poet == true && (data.exists() || data.child('open').val() == true)" } } },
      'never-allowed',
    ],
  ]));

describe('what only looks meant', () =>
  each([
    [
      'a setting over places that are owned',
      { folk: { $uid: { '.write': "auth != null && root.child('open').val() == true" } } },
      'any-user',
    ],
    [
      'a setting over a place of nobody',
      { kilns: { '.write': "auth != null && root.child('open').val() == true" } },
      'advice any-user',
    ],
    [
      'a secret that is not stored',
      {
        admins: {
          $uid: { '.write': `${OWN} && !data.exists() && newData.child('key').val() == root.child('key').val()` },
        },
      },
      'null-match',
    ],
    [
      "an empty seat in a user's record",
      'path /folk/{u} { read() { isCurrentUser(u) || isCurrentUser(this.nurse) } /nurse { create() { isCurrentUser(this) } } }',
      'self-grant',
    ],
    [
      'an empty seat in a game',
      'path /duels/{d} { read() { isCurrentUser(this.white) } /white { create() { isCurrentUser(this) } } }',
    ],
    [
      'a profile, for what is private',
      'path /folk/{u} { create() { isCurrentUser(u) } }\npath /invoices { read() { isSignedIn() && root.folk[auth.uid] != null } }',
      'self-grant',
    ],
    [
      'one half of a friendship',
      'path /pals/{u} { write() { isCurrentUser(u) } }\npath /diaries/{u} { read() { isSignedIn() && root.pals[u][auth.uid] && root.pals[auth.uid][u] } }',
    ],
    [
      "a like under another user's key",
      'path /likes/{ode}/{uid} is true { create() { isSignedIn() } }',
      'forged-author',
    ],
    [
      'a chat of two',
      'path /duets/{a}/{b} { read() { isCurrentUser(a) || isCurrentUser(b) } /{m} is String { create() { isSignedIn() } } }',
      'outsider-write',
    ],
    [
      'a query with no owner',
      { odes: { '.read': "auth != null && query.orderByChild == 'uid'", '.indexOn': 'uid' } },
      'open-read',
    ],
    [
      'a ban that goes with its record',
      'path /folk/{u} { write() { isCurrentUser(u) } validate() { this.banned == prior(this).banned } }',
      'delete-skips-validate',
    ],
    [
      'an index that mirrors a list',
      'path /mine/{u}/{c} is true { write() { (this == null) == (root.clubs[c][u] == null) } }',
    ],
    [
      'a secret that users must know',
      'path /folk/{u} { write() { isCurrentUser(u) } }\npath /plans { read() { isSignedIn() && root.secret != null && root.folk[auth.uid].secret == root.secret } }',
    ],
    [
      'an invitation to oneself',
      'path /clubs/{c}/invites/{u} { write() { isCurrentUser(u) } }\npath /clubs/{c}/folk/{u} { create() { isCurrentUser(u) && prior(root).clubs[c].invites[auth.uid] != null } }',
      'self-grant',
    ],
    [
      'a field that is forbidden',
      { cards: { $uid: { '.read': true, '.write': OWN, '.validate': "!newData.hasChild('phone')" } } },
    ],
    ['a private word that only qualifies', { passwordPolicy: { '.read': true } }],
    [
      'an owner who shares',
      {
        odes: {
          $o: {
            '.read': "auth != null && data.child('for').hasChild(auth.uid)",
            '.write': "auth != null && (data.exists() ? data : newData).child('by').val() == auth.uid",
          },
        },
      },
    ],
  ]));

describe('findings', () => {
  test('a comment for the code that a hole once had still silences it', async () =>
    expect(
      await findings(
        '// rules-compile-ignore self-grant\npath /crew/{s}/{u} { create() { isCurrentUser(u) && prior(root).calls[s].wing == auth.token.wing } }',
      ),
    ).toEqual([]));

  test('"any" is said only of all, and otherwise the condition is named', async () => {
    const messages = async (rule) =>
      (await findings({ pets: { $p: { '.write': rule } } })).map(({ message }) => message);
    expect(await messages(USER)).toEqual(['Any signed-in user can delete any /pets/$p.']);
    expect(await messages(`${USER} && $p.beginsWith('stray')`)).toEqual([
      "Any signed-in user can delete /pets/$p, if $p.beginsWith('stray').",
    ]);
    expect(await messages(`${USER} && now > 1900000000000`)).toEqual([
      'Any signed-in user can delete /pets/$p, if now > 1900000000000.',
    ]);
  });

  test('the worst comes first', async () => {
    const found = await findings({
      odes: { $o: { '.write': kept('uid') } },
      pets: { $p: { '.write': USER } },
      sheds: { '.write': true },
      admins: { $uid: { '.write': OWN } },
      safe: { '.read': "auth != null && root.child('admins').hasChild(auth.uid)" },
    });
    expect(labels(found)).toEqual(['self-grant', 'open-write', 'any-user', 'forged-author']);
  });

  test('one cause is one finding, and a comment silences only its own place', async () => {
    const source = (comment) =>
      `path /a/{x} { write() { true } }\n${comment}\npath /b/{x} { write() { true } }\npath /c/{x} { write() { true } }`;
    const places = async (text) => (await findings(text)).map((finding) => [finding, ...finding.notes].map(lineOf));
    expect(await places(source(''))).toEqual([[1, 3, 4]]);
    expect(await places(source('// rules-compile-ignore open-write'))).toEqual([[1, 4]]);
  });

  test('many uses of one misplaced claim are one finding', async () => {
    const rule = { '.read': 'auth.judge == true' };
    const { problems } = await run({ a: rule, b: rule, c: rule });
    expect(problems.map(({ code, notes }) => [code, notes.length])).toEqual([['misplaced-claim', 2]]);
  });

  test('a finding hides another only if its mend would end both', async () => {
    const source = (validate) => `path /odes/{o} is { authorId: String } { write() { isSignedIn() } ${validate} }`;
    expect(labels(await findings(source('')))).toEqual(['any-user', 'forged-author']);
    expect(labels(await findings(source('validate() { isCurrentUser(this.authorId) }')))).toEqual(['takeover']);
  });

  test('a silenced grant silences what lies below it', async () =>
    expect(
      await findings(
        'path / {\n// rules-compile-ignore open-write\nwrite() { true } }\npath /a/{x} { write() { isSignedIn() } }',
      ),
    ).toEqual([]));

  test('an example has a victim, and a record that is valid', async () => {
    const [{ example }] = await findings(
      'path /odes/{ode} is { by: String, lines: Between<3, 9> } { write() { isCurrentUser(this.by) } }',
    );
    expect(example.data).toEqual({ odes: { ode1: { by: 'bob', lines: 3 } } });
    expect(example.steps).toEqual([
      { auth: { uid: 'ann' }, operation: 'write', path: '/odes/ode1/by', value: 'ann', allowed: true },
    ]);
  });

  test('the attacker is nobody whom the rules name', async () => {
    const [{ example }] = await findings('path /a { read() { isSignedIn() } /b { read() { isCurrentUser("ann") } } }');
    expect(example.steps[0].auth.uid).not.toBe('ann');
  });

  test('a key that the rules never look at shows nothing', async () =>
    expect(
      await findings(`path /inns/{i} { update() { isSignedIn() && this.host.uid == prior(this).host.uid && isCurrentUser(this.visitor) } }
path /keys/{i}/{who} { read() { isSignedIn() && root.inns[i][who].uid == auth.uid } }`).then((found) =>
        found.filter(({ code }) => code === 'self-grant'),
      ),
    ).toEqual([]));
});

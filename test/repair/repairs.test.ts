// Each kind of hole is mended in Bolt and in JSON: the attack stops, and the rightful requests go on.

import { expect, test } from 'vitest';
import { database } from '../../src/index';
import { check, labels } from '../support/check';
import { repaired } from '../support/repair';
import { NOW, rulesOf } from '../support/rules';

const HELPERS = '\nuser() { auth != null }\nme(id) { user() && auth.uid == id }';
const [ANN, BOB] = [{ uid: 'ann' }, { uid: 'bob' }];
const ADMIN = { uid: 'eve', token: { admin: true } };
const mail = (email, email_verified = true) => ({ uid: 'ann', token: { email, email_verified } });

/** A request is `[caller, path]` for a read, and `[caller, path, value]` for a write. At `/` that is an update. */
const CASES = [
  {
    code: 'takeover',
    source: 'path /docs/{id} { write() { me(this.owner) || (this == null && me(prior(this).owner)) } }',
    data: { docs: { a: { owner: 'ann', text: 'x' } } },
    attacks: [
      [BOB, 'docs/a', { owner: 'bob' }],
      [BOB, 'docs/a/owner', 'bob'],
    ],
    uses: [
      [BOB, 'docs/b', { owner: 'bob' }],
      [ANN, 'docs/a/text', 'y'],
      [ANN, 'docs/a', null],
    ],
  },
  {
    code: 'signed-out',
    source: 'path /docs/{id} { read() { this.owner == auth.uid } }',
    data: { docs: { a: { owner: 'ann' }, b: { text: 'x' } } },
    attacks: [[null, 'docs/b']],
    uses: [[ANN, 'docs/a']],
  },
  {
    code: 'self-grant',
    source: `path /users/{uid} { write() { me(uid) || auth.token.admin == true } }
      path /logs { read() { user() && root.users[auth.uid].admin == true } }`,
    data: { users: { ann: { name: 'A' }, cy: { name: 'C', admin: true } } },
    attacks: [
      [ANN, 'users/ann/admin', true],
      [BOB, 'users/bob', { name: 'B', admin: true }],
    ],
    uses: [
      [BOB, 'users/bob', { name: 'B' }],
      [ANN, 'users/ann/name', 'Z'],
      [ANN, 'users/ann', null],
      [{ uid: 'cy' }, 'users/cy/name', 'Z'],
      [ADMIN, 'users/ann/admin', true],
    ],
  },
  {
    code: 'self-grant',
    source: 'path /staff/{id} { write() { user() && root.staff[auth.uid].boss == true } }',
    data: { staff: { ann: { boss: true } } },
    attacks: [[BOB, 'staff/bob', { boss: true }]],
    uses: [[ANN, 'staff/bob', { boss: true }]],
  },
  {
    code: 'self-grant',
    source: `path /friendRequests/{id} is { senderId: String, receiverId: String, status: String } {
      write() { me(prior(this).senderId) || me(prior(this).receiverId) || me(this.senderId) } }`,
    data: { friendRequests: { a: { senderId: 'ann', receiverId: 'bob', status: 'pending' } } },
    attacks: [[ANN, 'friendRequests/a/status', 'accepted']],
    uses: [
      [BOB, 'friendRequests/a/status', 'accepted'],
      [ANN, 'friendRequests/a', null],
      [BOB, 'friendRequests/b', { senderId: 'bob', receiverId: 'ann', status: 'pending' }],
    ],
  },
  {
    code: 'forged-author',
    source:
      'path /posts/{id} is { authorId: String, text: String } { create() { user() } delete() { me(prior(this).authorId) } }',
    data: { posts: { a: { authorId: 'ann', text: 'x' } } },
    attacks: [[BOB, 'posts/b', { authorId: 'ann', text: 'x' }]],
    uses: [
      [BOB, 'posts/b', { authorId: 'bob', text: 'x' }],
      [ANN, 'posts/a', null],
    ],
  },
  {
    code: 'outsider-write',
    source:
      'path /talk/{room} { read() { user() && root.members[room][auth.uid] == true } /{id} { create() { user() } } }',
    data: { members: { r: { ann: true } } },
    attacks: [[BOB, 'talk/r/m', 'hi']],
    uses: [[ANN, 'talk/r/m', 'hi']],
  },
  {
    code: 'null-match',
    source: 'path /plans/{id} { read() { user() && root.teamOf[auth.uid] == root.projects[id].team } }',
    data: { teamOf: { ann: 't' }, projects: { a: { team: 't' } }, plans: { a: 1, b: 2 } },
    attacks: [[BOB, 'plans/b']],
    uses: [[ANN, 'plans/a']],
  },
  {
    code: 'weak-email',
    source: 'path /staff { read() { auth.token.email.endsWith("school.org") } }',
    data: { staff: 1 },
    attacks: [
      [mail('a@notschool.org'), 'staff'],
      [mail('a@school.org', false), 'staff'],
    ],
    uses: [[mail('a@school.org'), 'staff']],
  },
  {
    code: 'delete-skips-validate',
    source: 'path /news/{id} { write() { user() } validate() { auth.token.admin == true } }',
    data: { news: { a: 'x' } },
    attacks: [[BOB, 'news/a', null]],
    uses: [
      [ADMIN, 'news/a', null],
      [ADMIN, 'news/a', 'y'],
      [ADMIN, 'news/b', 'y'],
    ],
  },
  {
    code: 'delete-skips-validate',
    source:
      'path /users/{uid} { write() { me(uid) || auth.token.admin == true } /banned { validate() { auth.token.admin == true } } }',
    data: { users: { ann: { name: 'A', banned: true }, bob: { name: 'B' } } },
    attacks: [
      [ANN, 'users/ann/banned', null],
      [ANN, 'users/ann', null],
    ],
    uses: [
      [BOB, 'users/bob', null],
      [BOB, 'users/bob/name', 'Z'],
      [ADMIN, 'users/ann/banned', null],
    ],
  },
  {
    code: 'any-user',
    source: 'path /notes/{uid} { read() { me(uid) } write() { user() } }',
    data: { notes: { ann: 'x' } },
    attacks: [
      [BOB, 'notes/ann', 'y'],
      [BOB, 'notes/ann', null],
    ],
    uses: [
      [BOB, 'notes/bob', 'y'],
      [ANN, 'notes/ann', 'y'],
      [ANN, 'notes/ann', null],
    ],
  },
  {
    code: 'self-grant',
    source: `path /users/{uid} is { name: String, role: String } { create() { me(uid) } }
      path /logs { read() { user() && root.users[auth.uid].role == 'admin' } }
      path /shop { read() { user() && root.users[auth.uid].role == 'customer' } }`,
    data: null,
    attacks: [[ANN, 'users/ann', { name: 'A', role: 'admin' }]],
    uses: [[ANN, 'users/ann', { name: 'A', role: 'customer' }]],
  },
  {
    code: 'self-grant',
    source: `path /users/{uid} { write() { me(uid) } }
      path /logs { read() { user() && root.users[auth.uid].role != 'guest' && root.users[auth.uid].role != null } }`,
    data: { users: { ann: { role: 'guest' } } },
    attacks: [[ANN, 'users/ann/role', 'admin']],
    uses: [[BOB, 'users/bob', { role: 'guest' }]],
  },
  {
    code: 'outsider-write',
    source: `path /members/{room} { create() { user() && this[auth.uid] == true } }
      path /talk/{room} {
        read() { user() && (root.members[room][auth.uid] == true || auth.token.admin == true) }
        /{id} { create() { user() } }
      }`,
    data: { members: { r: { ann: true } } },
    attacks: [[BOB, 'talk/r/m', 'hi']],
    uses: [
      [ADMIN, 'talk/r/m', 'hi'],
      [BOB, '/', { 'members/s': { bob: true }, 'talk/s/m': 'hi' }],
    ],
  },
  {
    code: 'takeover',
    source: 'path /posts/{id} { write() { user() } validate() { this.uid == auth.uid || auth.token.admin == true } }',
    data: { posts: { a: { uid: 'ann', text: 'x' } } },
    attacks: [[BOB, 'posts/a/uid', 'bob']],
    uses: [
      [ADMIN, 'posts/a/text', 'y'],
      [ANN, 'posts/a/text', 'y'],
    ],
  },
  {
    code: 'any-user',
    source: `path /tasks/{id} {
      read() { me(this.owner) || (user() && this.editors[auth.uid] == true) || auth.token.admin == true }
      write() { user() } }`,
    data: { tasks: { a: { owner: 'ann', editors: { cy: true } } } },
    attacks: [[BOB, 'tasks/a', null]],
    uses: [
      [{ uid: 'cy' }, 'tasks/a/text', 'y'],
      [ADMIN, 'tasks/a', null],
      [BOB, 'tasks/b', { owner: 'bob' }],
    ],
  },
  {
    code: 'delete-skips-validate',
    source: `path /users/{uid} { write() { me(uid) }
      /banned { validate() { auth.token.admin == true } }
      /born { validate() { prior(this) == null || this == prior(this) } } }`,
    data: { users: { ann: { name: 'A', born: 1 } } },
    attacks: [[ANN, 'users/ann/born', null]],
    uses: [[ANN, 'users/ann', null]],
  },
  {
    code: 'forged-author',
    source: `path /chats/{id} { write() { user() && (prior(this) == null || me(prior(this).sellerId) || me(prior(this).buyerId)) } }`,
    data: null,
    attacks: [[ANN, 'chats/a', { sellerId: 'bob', buyerId: 'cy' }]],
    uses: [ANN, BOB].map((caller) => [caller, 'chats/a', { sellerId: 'bob', buyerId: 'ann' }]),
  },
  {
    code: 'takeover',
    source: `path /tasks/{team}/{id} { write() { user() && prior(root).members[team][auth.uid] == true }
      validate() { this.createdBy == auth.uid || prior(this) != null } }`,
    data: { members: { t: { ann: true, bob: true } }, tasks: { t: { a: { createdBy: 'ann' } } } },
    attacks: [[BOB, 'tasks/t/a/createdBy', 'bob']],
    uses: [[BOB, 'tasks/t/a/done', true]],
  },
  {
    code: 'takeover',
    source:
      'path /invites/{uid} { read() { me(uid) } /{id} { write() { user() } validate() { this.from == auth.uid } } }',
    data: { invites: { ann: { a: { from: 'cy' } } } },
    attacks: [[BOB, 'invites/ann/a/from', 'bob']],
    uses: [
      [ANN, 'invites/ann/a', null],
      [BOB, 'invites/ann/b', { from: 'bob' }],
    ],
  },
  {
    code: 'self-grant',
    source: `path /admins/{room}/{uid} { write() { isAdmin(room) } } path /rooms/{room} { write() { isAdmin(room) } }
      isAdmin(room) { user() && root.admins[room][auth.uid] == true }`,
    data: { admins: { r: { ann: true } } },
    attacks: [[BOB, 'admins/r/bob', true]],
    uses: [
      [ANN, 'admins/r/bob', true],
      [BOB, '/', { 'admins/s/bob': true, 'rooms/s': 'x' }],
    ],
  },
  {
    code: 'outsider-write',
    source: `path /members/{room}/{uid} { write() { me(prior(root).rooms[room].teacher) } }
      path /talk/{room} {
        read() { user() && (root.members[room][auth.uid] == true || root.rooms[room].public == true) }
        /{id} { create() { user() } }
      }`,
    data: { rooms: { r: { teacher: 'ann' }, s: { public: true } } },
    attacks: [[BOB, 'talk/r/m', 'hi']],
    uses: [
      [ANN, 'talk/r/m', 'hi'],
      [BOB, 'talk/s/m', 'hi'],
    ],
  },
  {
    code: 'any-user',
    source:
      'path /docs/{id} { read() { me(this.owner) || (user() && this.viewers[auth.uid] == true) } write() { user() } }',
    data: { docs: { a: { owner: 'ann', viewers: { bob: true } } } },
    attacks: [[BOB, 'docs/a/owner', 'bob']],
    uses: [[ANN, 'docs/a', null]],
  },
  {
    code: 'self-grant',
    source: `path /users/{uid} is { name: String, role: 'member' | 'admin' | 'superadmin' } { write() { me(uid) } }
      path /logs { read() { user() && root.users[auth.uid].role == 'admin' } }`,
    data: null,
    attacks: ['admin', 'superadmin'].map((role) => [ANN, 'users/ann', { name: 'A', role }]),
    uses: [[ANN, 'users/ann', { name: 'A', role: 'member' }]],
  },
];

const jsonOf = (source) => JSON.stringify({ rules: rulesOf(source) }, null, 2);

function allowedOf(requests, json, data) {
  return requests.filter(([caller, path, ...value]) => {
    const client = database(JSON.parse(json), data, NOW).as(caller);
    return client[value.length === 0 ? 'read' : path === '/' ? 'update' : 'write'](path, ...value).allowed;
  });
}

test.each(CASES.flatMap((each) => ['bolt', 'json'].map((form) => ({ ...each, form }))))(
  '$code is mended in $form: $source',
  async ({ code, source, data, attacks, uses, form }) => {
    const [name, asJson] = [`rules.${form}`, form === 'bolt' ? jsonOf : String];
    const before = form === 'bolt' ? source + HELPERS : jsonOf(source + HELPERS);
    const after = await repaired(before, name);
    expect(labels((await check(before, name)).findings)).toContain(code);
    expect((await check(after, name)).problems.filter(({ severity }) => severity !== 'advice')).toEqual([]);
    expect(allowedOf([...attacks, ...uses], asJson(before), data)).toEqual([...attacks, ...uses]);
    expect(allowedOf([...attacks, ...uses], asJson(after), data), after).toEqual(uses);
  },
);

test.each([
  ['an open root', 'path / { read() { true } write() { true } }', 'open-write'],
  ['a list whose owners nothing shows', 'path /orders/{id} { write() { user() } }', 'any-user'],
  ['two seats', 'path /games/{id} { write() { me(this.player1) || me(this.player2) } }', 'takeover'],
  ['a place that changes hands', 'path /lastMessage/{chat} { write() { me(this.senderId) } }', 'takeover'],
  [
    'a record with parts for others',
    'path /posts/{id} { write() { user() } /authorId { validate() { me(this) } } /likes/{uid} { validate() { me(uid) } } }',
    'takeover',
  ],
  [
    'a relation of two users',
    'path /followers/{uid} { read() { me(uid) } /{other} { write() { user() } } }',
    'any-user',
  ],
  [
    'a role that users may be meant to choose',
    'path /users/{uid} { write() { me(uid) } } path /rides { read() { user() && root.users[auth.uid].role == "driver" } }',
    'self-grant',
  ],
  [
    'a part of a domain',
    'path /a { read() { auth.token.email_verified && auth.token.email.includes("@acme.") } }',
    'weak-email',
  ],
  [
    'the start of a domain',
    'path /a { read() { auth.token.email_verified && auth.token.email.includes("@uni.ac") } }',
    'weak-email',
  ],
  [
    'a room that users are meant to join',
    'path /rooms/{id} { write() { user() && (prior(this).members[auth.uid] == true || this.members[auth.uid] == true) } }',
    'self-grant',
  ],
  [
    'a game whose second seat is open',
    `path /games/{id} { write() { user() }
      validate() { prior(this).p2 == null || prior(this).p1 == auth.uid || prior(this).p2 == auth.uid } }`,
    'delete-skips-validate',
  ],
  [
    'a branch that is there to found a group',
    `path /teams/{id}/about {
      read() { user() && root.members[id][auth.uid] == true }
      create() { user() }
      update() { user() && prior(root).members[id][auth.uid] == true }
    }`,
    'outsider-write',
  ],
  [
    'a stamp of who wrote last',
    'path /tasks/{team}/{id} { write() { user() && prior(root).members[team][auth.uid] == true } validate() { this.at == now && me(this.by) } }',
    'takeover',
  ],
  ['advice', 'path /wiki/{id} { write() { user() } }', 'advice any-user'],
  [
    'a hole whose mend would give access',
    'path /d/{id} is { owner: String } { delete() { this.owner == auth.uid } }',
    'signed-out',
  ],
])('there is no repair for %s', async (_, source, label) => {
  expect(labels((await check(source + HELPERS)).findings)).toContain(label);
  expect(await repaired(source + HELPERS)).toBe(source + HELPERS);
});

test.each([
  [
    'rules.bolt',
    'path /d/{id} {\n\t// Why.\n\tread() {\n\t\t«auth != null && »(this.owner == auth.uid // The owner.\n\t\t\t|| this.editor == auth.uid) /* Or not. */\n\t}\n}',
  ],
  [
    'rules.json',
    '{"rules": {"d": {"$id": {\r\n  // Why.\r\n  ".read": "«auth !== null && »data.child(\\"owner\\").val()\r\n    === auth.uid" /* End. */\r\n}}}}',
  ],
  [
    'rules.bolt',
    'isTrue(value) { value == true }\npath /admins/{uid} { write() { isTrue(root.admins[auth.uid])« && prior(root).admins[auth.uid] == true» } }',
  ],
])('a repair of %s only adds text', async (name, marked) => {
  expect(await repaired(marked.replace(/«.*?»/g, ''), name)).toBe(marked.replace(/[«»]/g, ''));
});

// Holes that are easy to miss, and harmless rules that are easy to mistake for holes.

import { describe, expect, test } from 'vitest';
import { check } from '../support/check';

const findings = async (source) =>
  (await (typeof source === 'string' ? check(source) : check(JSON.stringify(source), 'rules.json'))).findings;
const summary = async (source) => (await findings(source)).map(({ severity, code }) => `${severity} ${code}`);

const own = 'path /folk/{who} { write() { auth != null && auth.uid == who } }\n';
const vault = (test) => `path /vault { read() { auth != null && ${test} } }\n`;
const open = 'write() { auth != null }';
const mail = 'auth.token.email.replace(".", ",")';

describe('any-user', () => {
  test.each([
    ['a whole collection', `path /kilns { ${open} }\npath /kilns/{k} is String;`],
    ["a record under a user's key", `path /moods/{userId} { ${open} }`],
    ['a record that names its author', `path /odes/{o} is { authorId: String } { delete() { auth != null } }`],
    ['a list of roles', `path /moderators { ${open} }`],
    [
      "an entry in a user's private list",
      `path /post/{to} { read() { auth.uid == to } }\npath /post/{to}/{m} { ${open} }`,
    ],
    ['a key that holds its readers', `path /duets/{d} { read() { auth != null && d.includes(auth.uid) } ${open} }`],
  ])('warns of %s', async (_, source) => expect(await summary(source)).toEqual(['warning any-user']));

  test('only advises on a place that may be shared', async () =>
    expect(await summary(`path /whiteboard { ${open} }`)).toEqual(['advice any-user']));

  test.each([`k == ${mail} && auth.token.email_verified == true`, 'k.startsWith(auth.uid)'])(
    "spares a key that is the caller's own by %s",
    async (condition) =>
      expect(await summary(`path /desks/{k} { write() { auth != null && ${condition} } }`)).toEqual([]),
  );

  test('shows a collection with an entry in it', async () => {
    const [{ example }] = await findings(`path /kilns { ${open} }\npath /kilns/{k} { read() { true } }`);
    expect(Object.keys(example.data.kilns)).toHaveLength(1);
  });
});

describe('self-grant', () => {
  test.each([
    ['an address in a profile', own + vault('root.folk[auth.uid].mail == "chief@mill.example"')],
    ['a balance in a profile', own + vault('root.folk[auth.uid].balance > 0')],
    ['a profile that opens everything', `${own}path / { read() { auth != null && root.folk[auth.uid] != null } }`],
    [
      'a role kept by address',
      `path /cards/{k} { write() { auth.token.email_verified == true && k == ${mail} } }\n${vault(`auth.token.email_verified == true && root.cards[${mail}].admin == true`)}`,
    ],
    [
      'membership of the new value',
      { rules: { bands: { $b: { '.write': "auth != null && newData.child('players').hasChild(auth.uid)" } } } },
    ],
  ])('warns once of %s', async (_, source) => expect(await summary(source)).toEqual(['warning self-grant']));

  test('advises on any other value that a profile must hold', async () =>
    expect(await summary(own + vault('root.folk[auth.uid].kind == "baker"'))).toEqual(['advice self-grant']));

  test('judges a role inside one record by its value', async () => {
    const game = (role) => `path /games/{g}/seats/{who} { write() { auth.uid == who } }
path /games/{g}/score { write() { auth != null && prior(root).games[g].seats[auth.uid].role == "${role}" } }`;
    expect(await summary(game('drawer'))).toEqual(['advice self-grant']);
    expect(await summary(game('admin'))).toEqual(['warning self-grant']);
  });

  test('spares merely having a profile', async () =>
    expect(await summary(own + vault('root.folk[auth.uid] != null'))).toEqual([]));

  test('names what the role opens, and not the role itself', async () => {
    const isAdmin = 'prior(root).folk[auth.uid].role == "admin"';
    const found = await findings(
      `${own}path /folk/{who}/role { validate() { prior(this) == null || ${isAdmin} } }\n${vault(isAdmin)}`,
    );
    expect(found.find(({ code }) => code === 'self-grant').message).toContain('and then read /vault');
  });

  test('says that a ban is removed', async () => {
    const [{ message }] = await findings(
      `path /banned/{who} { write() { auth.uid == who } }\n${vault('root.banned[auth.uid] == null')}`,
    );
    expect(message).toContain('can remove /banned/');
  });

  test('advises on a role that no rule reads, if it can be taken', async () => {
    expect(await summary(`${own}path /folk/{who}/role is String;`)).toEqual(['advice self-grant']);
    expect(await summary(`${own}path /folk/{who}/role is "guest";`)).toEqual([]);
  });
});

describe('delete-skips-validate', () => {
  const reserved = (field) =>
    `${own}path /folk/{who}/${field} { validate() { this == prior(this) || auth.token.admin == true } }`;

  test('tells giving up a role from shedding a ban', async () => {
    expect(await summary(reserved('role'))).toEqual(['advice delete-skips-validate']);
    expect(await summary(reserved('banned'))).toEqual(['warning delete-skips-validate']);
  });

  test('finds the test on a required field', async () =>
    expect(
      await summary(`type Me extends String { validate() { this == auth.uid } }
path /odes/{o} is { poet: Me, text: String } { create() { auth != null } delete() { root.guild[auth.uid] == true } }`),
    ).toEqual(['warning delete-skips-validate']));

  test.each(['prior(this).keeper == auth.uid', 'prior(this).seats[auth.uid] == "host"'])(
    'lets whoever is in charge by %s clear up',
    async (condition) =>
      expect(
        await summary(`path /inns/{i} { write() { auth != null && ${condition} } }
path /inns/{i}/tales/{t} { validate() { this.by == auth.uid } }`),
      ).toEqual([]),
  );
});

describe('cannot-revoke', () => {
  const inn = (
    condition,
  ) => `path /inns/{i} { write() { auth != null && (prior(this) == null && this.keeper == auth.uid || prior(this).keeper == auth.uid) } }
path /inns/{i}/sign { write() { ${condition} } }`;

  test("spares a field's rule that could not pass before its record exists", async () =>
    expect(await summary(inn('auth != null && prior(root).inns[i].keeper == auth.uid'))).toEqual([]));

  test('still warns of a field that is meant to be closed', async () =>
    expect(await summary(inn('false'))).toEqual(['warning cannot-revoke']));
});

test('one weak test of an address is one finding, however often it is written', async () => {
  const rule = { '.read': "auth.token.email.endsWith('@mill.example')" };
  expect(await summary({ rules: { flour: rule, grain: rule } })).toEqual(['warning weak-email']);
});

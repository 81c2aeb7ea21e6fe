import { expect, test } from 'vitest';
import { audienceOf, byWidth } from '../../src/access/audience';
import { factOf } from '../../src/access/facts';
import { AccessModel } from '../../src/access/model';
import { Spelling } from '../../src/access/spelling';
import { trustsOf, writingsOf } from '../../src/access/trust';
import { wayInWords } from '../../src/access/words';
import { showSite } from '../../src/rules/site';
import { treeOf } from '../support/prover';

function waysOf(rules, place, action) {
  const model = new AccessModel(treeOf({ rules }));
  const site = model.sites.find((each) => showSite(each) === place);
  return { model, ways: model.waysIn(site, action) };
}

// biome-ignore format: one case to a line
test.each([
  ['true', [], 'anyone'],
  ['auth != null', [], 'any user'],
  ['auth.token.sub === $id', ['key'], 'some users'],
  ["$id.beginsWith(auth.uid + '_')", ['key'], 'some users'],
  ["data.child('owner').val() == auth.uid", ['named'], 'some users'],
  ["root.child('staff').hasChild(auth.uid)", ['listed'], 'some users'],
  ["root.child('users/' + auth.uid + '/team').val() == $id", ['entry'], 'some users'],
  ['auth.token.admin === true', ['claim'], 'some users'],
  ['auth != null && auth.token.banned == null', ['claim'], 'any user'],
  ["root.child('staff').child(auth.uid).getPriority() == null", ['entry'], 'some users'],
  ['$id.length >= 32', ['long key'], 'anyone'],
  ['$id.length >= 3', [undefined], 'anyone'],
  ["!root.child('bans').hasChild(auth.uid)", ['listed'], 'any user'],
  ["root.child('staff').child(auth.uid).parent().exists()", [undefined], 'some users'],
])('%s has the facts %j', (rule, facts, audience) => {
  const [way] = waysOf({ docs: { $id: { '.read': rule } } }, '/docs/$id', 'read').ways;
  expect([way.demands.map((demand) => factOf(demand)?.kind), audienceOf(way)]).toEqual([facts, audience]);
});

test.each([
  ['(root.banned[auth.uid] ?? false) == false', 'any user'],
  ['(auth.token.role ?? "user") == "user"', 'any user'],
  ['"guest" != (root.roles[auth.uid] ?? "guest")', 'some users'],
  ['(root.levels[auth.uid] ?? 0) >= 0', 'any user'],
  ['(root.levels[auth.uid] ?? 0) > 0', 'some users'],
  ['auth.token.org == prior(this).org', 'any user'],
  ['this.includes(auth.uid)', 'any user'],
  ['prior(this).includes(auth.uid)', 'some users'],
])('the widest audience of %s is %s', (condition, audience) => {
  const model = new AccessModel(treeOf(`path /a { update() { auth != null && ${condition} } }`));
  const [widest] = model.waysIn(model.sites[1], 'update').toSorted(byWidth);
  expect(audienceOf(widest)).toBe(audience);
});

test('naming oneself in what one writes keeps nobody out', () => {
  const { ways } = waysOf({ $id: { '.write': "newData.child('by').val() == auth.uid" } }, '/$id', 'update');
  expect(ways.filter(({ caller }) => caller === 'signed in').map(audienceOf)).toEqual(['any user']);
});

test.each([
  ['true', ['create /users/$uid/role: any user', 'update /users/$uid/role: any user']],
  ["newData.val() == 'member'", []],
])('what a way trusts leads to those who can write it, where validation is %s', (validation, expected) => {
  const users = { $uid: { '.write': 'auth.uid == $uid', role: { '.validate': validation } } };
  const secret = { '.read': "root.child('users').child(auth.uid).child('role').val() == 'admin'" };
  const { model, ways } = waysOf({ users, secret }, '/secret', 'read');
  const writings = ways.flatMap(trustsOf).flatMap((trust) => writingsOf(trust, model));
  expect(
    writings.flatMap(({ site, change, ways: open }) =>
      open.map((way) => `${change} ${showSite(site)}: ${wayInWords(way, new Spelling(site), true).toLowerCase()}`),
    ),
  ).toEqual(expected);
});

const LISTED = "root.child('m').hasChild(auth.uid)";

// biome-ignore format: one case to a line
test.each([
  ['a part of it', LISTED, { $u: { note: { '.write': 'auth.uid == $u' } } }, '/m/$u/note'],
  ['it while signed out', LISTED, { $u: { '.write': 'auth == null' } }, '/m/$u'],
  ['the key that leads to it', "root.child('teams').child(root.child('m').child(auth.uid).val()).exists()", { $u: { '.write': 'auth.uid == $u' } }, '/m/$u'],
])('trusted data is open to a user who can write %s', (_title, rule, m, place) => {
  const { model, ways } = waysOf({ m, secret: { '.read': rule } }, '/secret', 'read');
  const writings = ways.flatMap(trustsOf).flatMap((trust) => writingsOf(trust, model));
  expect(writings.map(({ site }) => showSite(site))).toContain(place);
});

// Edits that people make to the samples and recipes. Each must be decided, and rightly.
import { expect, test } from 'vitest';
import { loadProver } from '../../src/cli/proving';
import { USUAL_TIME } from '../../src/diagnostics/example';
import { diffRules } from '../../src/diff/diff';
import { compileProgram } from '../../src/generate/compile-program';
import { blocksIn } from '../docs/blocks';
import { readProjectFile } from '../support/command';

const FILES = Object.fromEntries([
  ...blocksIn(readProjectFile('docs/recipes.md')).map(({ file, code }) => [file, code]),
  ...['blog', 'usernames', 'chat/chat', 'chat/members', 'chat/messages'].map((name) => [
    `${name.replace('chat/', '')}.bolt`,
    readProjectFile(`samples/${name}.bolt`),
  ]),
]);

const AUTHOR = 'update() { isCurrentUser(prior(this).author) }';
const within = (test) => `update() { isCurrentUser(prior(this).author) && ${test} }`;
const LAST = '(prior(root).lastPost[auth.uid].at ?? 0)';

/** The file, what is replaced, the old text and the new, and what changes. An empty old text is what is there. */
const EDITS = [
  ['rate', '10 * 1000', '', '60 * 1000', 'lost'],
  ['rate', '10 * 1000', '', '2500', 'gained'],
  ['rate', 'now >= (', '', 'now > (', 'lost'],
  ['rate', `now >= ${LAST} + WAIT`, '', `${LAST} + WAIT <= now`, 'same'],
  ['rate', `now >= ${LAST} + WAIT`, '', `now - ${LAST} >= 2 * WAIT`, 'lost'],
  ['rate', '+ WAIT', '', '+ (auth.token.pro ? WAIT / 10 : WAIT)', 'gained'],
  ['blog', AUTHOR, '', within('now - prior(this).created < 900000'), 'lost'],
  [
    'blog',
    AUTHOR,
    within('now < prior(this).created + 86400000'),
    within('now < prior(this).created + 3600000'),
    'lost',
  ],
  [
    'blog',
    AUTHOR,
    within('now - prior(this).created < 900000'),
    within('now < prior(this).created + 1800000'),
    'gained',
  ],
  ['blog', AUTHOR, within('prior(this).created > now - 60000'), within('prior(this).created > now - 30000'), 'lost'],
  [
    'blog',
    AUTHOR,
    within('(now - prior(this).created) / 1000 < 60'),
    within('now - prior(this).created < 30000'),
    'lost',
  ],
  ['blog', 'LONGEST_TITLE = 80', '', 'LONGEST_TITLE = 120', 'gained'],
  ['blog', '| "opinion"', '', '', 'lost'],
  ['blog', 'auth.token.moderator', '', 'auth.token.moderator && auth.token.email_verified', 'lost'],
  ['blog', 'body: String,', '', 'body: String, validate() { this.title.length + this.body.length <= 5000 }', 'lost'],
  ['counters', '? 1 : 0', '', '? 2 : 0', 'gained lost'],
  [
    'counters',
    '+ myLike(this) - myLike(prior(this))',
    '',
    '+ myLike(this) - myLike(prior(this)) && this.count >= 0',
    'lost',
  ],
  ['names', 'root.owners[this] == uid', '', 'root.owners[this.toLowerCase()] == uid', 'same'],
  ['names', 'root.names[auth.uid] == name', '', 'root.names[auth.uid].toLowerCase() == name', 'gained lost'],
  ['names', '{3,20}', '', '{3,30}', 'gained'],
  ['usernames', 'root.usernames[this.username]', '', 'root.usernames[this.username.toLowerCase()]', 'gained lost'],
  ['usernames', '!(this in RESERVED)', '', '!(this.toLowerCase() in RESERVED)', 'same'],
  ['usernames', '"support"]', '', '"support", "help"]', 'lost'],
  ['roles', 'roles[auth.uid] == "admin"', '', 'roles[auth.uid.toLowerCase()] == "admin"', 'gained lost'],
  ['roles', 'prior(root).roles[auth.uid] == "admin"', '', 'root.roles[auth.uid] == "admin"', 'gained lost'],
  ['invitations', ' && root.teams[team].invited[uid] == null', '', '', 'gained'],
  ['queries', '<= 50', '', '<= (auth.token.pro ? 200 : 50)', 'gained'],
  ['slots', '/^[0-9]$/', '', '/^[1-9]?[0-9]$/', 'gained'],
  ['presence', 'is CurrentTimestamp {', '', 'is Number { validate() { this <= now && this > now - 5000 }', 'gained'],
  ['chat', 'query.limitToLast != null && ', '', '', 'same'],
];

function numbersIn(value) {
  if (typeof value === 'number') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}

const YEAR = 365 * 86_400_000;
const isEveryday = (number) =>
  Number.isInteger(number) && (Math.abs(number) <= 100_000 || Math.abs(number - USUAL_TIME) <= 2 * YEAR);

test.each(EDITS)('%s: %s: `%s` to `%s`', async (name, marker, before, after, expected) => {
  const source = FILES[`${name}.bolt`];
  expect(source).toContain(marker);
  const [old, edited] = [before || marker, after].map(
    (text) =>
      compileProgram([{ name, content: source.replace(marker, () => text) }], { read: (path) => FILES[path] }).rules,
  );
  const { changes, undecided } = await diffRules(old, edited, loadProver);
  expect(undecided.map(({ change, reason }) => `${change}: ${reason}`)).toEqual([]);
  expect([...new Set(changes.map(({ change }) => change))].join(' ') || 'same').toBe(expected);
  for (const { example } of changes) {
    expect(example.now, JSON.stringify(example)).toBe(USUAL_TIME);
    expect(JSON.stringify(example).length).toBeLessThan(25_000);
    expect(numbersIn(example).every(isEveryday), JSON.stringify(example)).toBe(true);
  }
});

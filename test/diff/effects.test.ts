import { expect, test } from 'vitest';
import { PLAIN } from '../../src/diagnostics/terminal';
import { printJson, printText } from '../../src/diff/print';
import { diff } from '../support/prover';

const headlines = (result) => printText(result, PLAIN).match(/^(Gained|Lost).*/gm);
const entries = (result) => JSON.parse(printJson(result)).changes;
const edit = (source, from, to) => diff(source, source.replace(from, to));

test('a user who can make themselves admin is not said only to delete', async () => {
  const source = `path /users/{uid}/role is String {
    write() { auth.token.admin == true }
  }`;
  const result = await edit(source, '== true', '== true || auth.uid == uid');
  expect(headlines(result)).toEqual([
    'Gained: the user $uid can create, update and delete /users/$uid/role where that was denied.',
  ]);
  expect(entries(result)[0].example.steps[0].value).toBeTypeOf('string');
});

test('each action has its own widest audience', async () => {
  const source = 'path /a/{id} { write() { false } }';
  const result = await edit(
    source,
    'write() { false }',
    'create() { true } delete() { auth != null && auth.uid == id }',
  );
  expect(entries(result)[0].actions).toEqual([
    { action: 'create', who: 'anyone' },
    { action: 'delete', who: 'the user $id' },
  ]);
});

test('deleting nothing is no deletion', async () => {
  const rules = (rule) => ({ rules: { a: { '.write': rule } } });
  const result = await diff(rules('false'), rules('!data.exists() && !newData.exists()'));
  expect(entries(result).map(({ actions }) => actions)).toEqual([[]]);
  expect(headlines(result)[0]).toContain('a write that changes nothing');
});

test('one edit has an entry for each way in which places change, the widest first', async () => {
  const source = `ok() { auth != null }
    path /drafts/{uid} { read() { ok() && root.editors[auth.uid] == true } write() { ok() && this.x == 1 && auth.token.admin == true } }
    path /notes { read() { ok() && auth.token.staff == true || ok() } }
    path /pages { read() { ok() } }`;
  const result = await diff(source, source.replace('auth != null', 'true'));
  expect(entries(result).map(({ place, alsoAt, actions }) => [place, ...alsoAt, actions[0].who])).toEqual([
    ['/notes', '/pages', 'anyone'],
  ]);

  const gated = `gate() { false }
    path /inbox/{uid} { read() { gate() && auth != null && auth.uid == uid } }
    path /secrets { read() { gate() } }`;
  expect(headlines(await edit(gated, 'false', 'true'))).toEqual([
    'Gained: anyone can read /secrets where that was denied.',
    'Gained: the user $uid can read /inbox/$uid where that was denied.',
  ]);
});

test('of two edits to one rule, each entry shows its own', async () => {
  const source = `path /a { write() { true } }
    path /a is {
      low: Number { validate() { this > 0 } },
      high: Number { validate() { this < 10 } },
    };`;
  const result = await diff(source, source.replace('> 0', '> -5').replace('< 10', '< 5'));
  expect(
    entries(result).map(({ change, lines }) => [
      change,
      lines.old.map(({ line }) => line),
      lines.new.map(({ line }) => line),
    ]),
  ).toEqual([
    ['gained', [3], [3]],
    ['lost', [4], [4]],
  ]);
});

test('of very many places that look alike, those that were not examined are named as such', async () => {
  const paths = Array.from({ length: 30 }, (_, n) => `path /p${n} { read() { ok() } }`);
  const result = await edit(`ok() { auth != null }\n${paths.join('\n')}`, 'auth != null', 'true');
  const [{ alsoAt, unexamined }, ...others] = entries(result);
  expect([alsoAt.length, unexamined.length, others]).toEqual([24, 5, []]);
  expect(printText(result, PLAIN)).toContain('rules that were not examined, at /p25');
});

import { expect, test } from 'vitest';
import { run, scratch } from '../support/command';

const MESSY = `/*
   * Header
   */
import './x.bolt'
const  LIST=['a',"b"]


type   Post<T>extends T{title:String;'two words'?:{a:Number} // why
  ;kind:'first of several long names'|'second of several long names'|'third of several long names'|'it\\'s'

  validate()=this.title.length>0;}
/a/{id=*}/ is Post<Object>{ // opening
path /b{}
write(){return auth!==null and ( auth.uid===id // the owner
 or /* staff */ root.organisations[auth.token.organisation].administrators[auth.uid].permissions.write);};
// closing
}
may(uid, // who asks
    post // what is stored
) { uid == post.by }`;

test('the layout', () => {
  expect(run(['fmt'], { input: MESSY }).stdout).toMatchSnapshot();
});

test('a $ capture loses its $ only where that hides nothing', () => {
  const input = 'path /$id/$now/$f { read() { $id == $now && now > 0 && f($f) } }\nf(x) { x == $id }';
  expect(run(['fmt'], { input }).stdout).toBe(
    'path /{id}/{$now}/{$f} {\n  read() { id == $now && now > 0 && f($f) }\n}\nf(x) { x == $id }\n',
  );
});

test('files are formatted in place, --check changes nothing, and a broken file is left alone', () => {
  const [messy, broken] = ['path /a{read(){true}}', 'path /a{read(){'];
  const folder = scratch({ 'a.bolt': messy, 'b.bolt': broken });
  expect(folder.run(['fmt', '--check', 'a.bolt'])).toMatchObject({ status: 1, stdout: 'a.bolt is not formatted\n' });
  expect(folder.read('a.bolt')).toBe(messy);
  expect(folder.run(['fmt', 'b.bolt', 'a.bolt']).status).toBe(1);
  expect([folder.read('a.bolt'), folder.read('b.bolt')]).toEqual(['path /a {\n  read() { true }\n}\n', broken]);
  expect(folder.run(['fmt', '--check', 'a.bolt']).status).toBe(0);
});

test('a long choice of key breaks inside its brackets', () => {
  const choice = 'root.security.organizations[o].users[auth.uid] != null ? "member" : "anyone"';
  const input = `f(o) { root.security.organizations[o].permissions[${choice}].read }`;
  expect(run(['fmt'], { input }).stdout).toBe(
    `f(o) {\n  root.security.organizations[o].permissions[\n    ${choice}\n  ].read\n}\n`,
  );
});

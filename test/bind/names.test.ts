import { describe, expect, test } from 'vitest';
import { app, expectType, reports, rulesOf } from '../support/rules';

const eve = { uid: 'eve' };

describe('prior', () => {
  const data = { teams: { red: { lead: 'eve' }, blue: { lead: 'ann' } }, tasks: { t: { team: 'red' } } };
  const movers = (condition) => {
    const { write } = app(`type Team { lead: String, led() { prior(this).lead == auth.uid } }
      led(team) { prior(team).lead == auth.uid } ask(team) { team.led() }
      path /teams is Team[];
      path /tasks/{id} { write() { ${condition} } }`);
    return ['ann', 'eve'].filter((uid) => write('/tasks/t/team', 'blue', { data, as: { uid } }));
  };

  test.each([
    ['root.teams[this.team].led()', 'ann'],
    ['ask(root.teams[this.team])', 'ann'],
    ['(this.team == "blue" ? root.teams.blue : root.teams.red).led()', 'ann'],
    ['prior(root.teams[this.team]).led()', 'eve'],
    ['led(root.teams[this.team])', 'eve'],
  ])('in %s looks at the team of %s', (condition, uid) => {
    expect(movers(condition)).toEqual([uid]);
  });
});

describe('captures', () => {
  const owned = 'type Mine extends String { write() { auth.uid == who } }';

  test.each([
    ['statement', 'path /a/{who} is Mine[]; path /a/{x} is { {who}: Any };'],
    ['derived type', 'path /a/{who} is (Mine[] { {who}: Any });'],
    ['narrowing', 'type A { {x}: Mine[] } path /a is ({ {who}: Mine[] } { {y}: { {who}: Any } });'],
    ['union member', 'path /a/{who} is OneOf<{ k?: 1, {x}: Mine }, { k: 2, {y}: Mine }>; path /a/{z}/{who} is Any;'],
  ])('are not taken over by the wildcard of another %s', (_title, paths) => {
    const rules = rulesOf(`${owned} ${paths}`).a;
    const [outer] = Object.keys(rules).filter((key) => key.startsWith('$'));
    const [inner] = Object.keys(rules[outer]).filter((key) => key.startsWith('$'));
    expect(rules[outer][inner]['.write']).toBe(`auth.uid == ${outer}`);
  });

  test("another statement's wildcard does not hide a constant", () => {
    const source = `const who = "ann"; ${owned} path /a is Mine[]; path /a/{who} is Any;`;
    const { write } = app(source);
    expect(reports(source)).toEqual(['1 warning duplicate-name']);
    expect([write('/a/eve', 'x'), write('/a/eve', 'x', { as: eve })]).toEqual([true, false]);
  });

  test('in a method are those of the statement that placed its type', () => {
    const { read } = app(`type Seat { isMine() { id == auth.uid } }
      path /s/{id}/{n} is Object; path /s/{row}/{id} is Seat;
      path /q/{a}/{b} { read() { root.s[a][b].isMine() } }`);
    expect([read('/q/front/ann'), read('/q/ann/front')]).toEqual([true, false]);
  });

  test('that differ between two statements make the call ambiguous', () => {
    const source = `type Seat { isMine() { id == auth.uid } } path /s/{id}/{n} is Seat; path /s/{row}/{id} is Seat;
      path /q { read() { root.s.a.b.isMine() } }`;
    expect(reports(source)).toEqual(['2 error ambiguous-method']);
  });
});

describe('methods', () => {
  const users = `type User extends String { ok() { true } } type Boss extends User { ok() { this == "boss" } }
    type Base { by: User, validate() { this.by.ok() } }`;

  test.each(['Boss', 'User { ok() { this == "boss" } }', 'String { ok() { this == "boss" } }'])(
    "of a property narrowed to %s replace the base's",
    (type) => {
      expectType('T', `${users} type T extends Base { by: ${type} }`, { good: [{ by: 'boss' }], bad: [{ by: 'x' }] });
    },
  );

  test('stay replaced when the base comes in a second time', () => {
    expectType('T', `${users} type More { by: Boss } type T extends More, Base { by: User }`, {
      good: [{ by: 'boss' }],
      bad: [{ by: 'x' }],
    });
  });

  test('that only some members of a narrowing replace are ambiguous', () => {
    const source = `${users} type Guest extends User; path /a is (Base { by: Boss | Guest });`;
    expect(reports(source)).toEqual(['2 error ambiguous-method']);
  });

  test("of a map's keys and of its values stay apart", () => {
    const definitions = `type K extends String { ok() { this.length < 3 } validate() { this.ok() } }
      type V extends Number { ok() { true } }`;
    expectType('Map<K, V>', definitions, { good: [{ ab: 1 }], bad: [{ abc: 1 }] });
  });

  test('of a named key win over those of the wildcard beside it', () => {
    const { read } = app(`${users} path /u is (User[] { read() { this.top.ok() } }); path /u/top is Boss;`);
    expect(['boss', 'x'].map((top) => read('/u', { data: { u: { top } } }))).toEqual([true, false]);
  });
});

test('a key with thousands of slashes is refused at its line', () => {
  expect(reports(`path /a {\nread() { root["${'x/'.repeat(9000)}"].length > 0 } }`)).toEqual(['2 error too-complex']);
});

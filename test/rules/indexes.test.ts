import { expect, test } from 'vitest';
import { database } from '../../src/index';
import { reports, rulesOf } from '../support/rules';

const program = (name) => `path /a { index() { ["${name}", "name"] } }`;
const load = (name) => () => database({ rules: { '.indexOn': name } });

test.each(['.key', '.value', '.priority', 'a/.priority'])('%s is an index', (name) => {
  expect(rulesOf(program(name)).a['.indexOn']).toEqual([name, 'name']);
  expect(load(name)).not.toThrow();
});

test.each(['a/.key', 'a/.value', '.priority/a', 'a.b/.priority', '.other'])('%s is no index', (name) => {
  expect(reports(program(name))).toEqual(['1 error invalid-index']);
  expect(load(name)).toThrow('invalid-index');
});

// The fixes in docs/diagnostics.md do what the author of the faulty example wanted.

import { expect, test } from 'vitest';
import { app } from '../support/rules';
import { blocksIn, sectionsOf } from './blocks';

const SECTIONS = sectionsOf('docs/diagnostics.md', '###');
const fixOf = (code) => blocksIn(SECTIONS.get(code))[1].code;

test.each([
  ['always-fails', { 'a/2024': 1 }, { 'a/banana': 1, 'a/3': 1, 'a/1999': 1 }],
  ['never-equal', { 'slots/1': 1 }, { 'slots/3': 1 }],
  ['wrong-type', { a: 5 }, { a: 10 }],
  ['hyphenated-name', { a: { 'team-member': 1 } }, { a: { team: 1 } }],
  ['no-parent-key', { 'a/b': 'a' }, { 'a/b': 'b' }],
  ['invalid-pattern', { a: 'blue' }, { a: 'redblue' }],
  ['surprising-pattern', { a: 'my admin' }, { a: 'admin2' }],
  ['invalid-map-key', { 'a/12': 'x' }, { 'a/x': 'x' }],
  ['invalid-override', { b: { id: 1 } }, { b: { id: 'x' } }],
  ['ambiguous-union', { a: { names: ['x'] } }, { a: { names: ['x', 1] } }],
  ['loose-union', { a: { url: 'x' } }, { a: { url: 'x', worker: 'y' } }],
  ['loose-narrowing', { 'members/m/profile': { name: 'x' } }, { 'members/m/profile': { name: 'x', admin: true } }],
  ['closed-type', { shop: { name: 'x', toys: true } }, { shop: { name: 'x', toys: 1 } }],
  ['ignored-method', { a: 18 }, { a: 17 }],
])('the fix for %s takes the right values', (code, good, bad) => {
  const { write } = app(`${fixOf(code)}\npath / { write() { true } }`);
  for (const [path, value] of Object.entries(good)) expect(write(path, value), path).toBe(true);
  for (const [path, value] of Object.entries(bad)) expect(write(path, value), path).toBe(false);
});

test.each([
  ['unknown-member', 'carts/c', { carts: { c: { buyer: 'ann' } } }, { carts: { c: { buyer: 'bo' } } }],
  ['not-constant', 'a', { a: { members: { ann: true } } }, { a: { members: { bo: true } } }],
  ['unknown-field', 'doc', { doc: { isPublic: true } }, { doc: { isPublic: false } }],
])('the fix for %s lets the right caller read', (code, path, good, bad) => {
  const { read } = app(fixOf(code));
  expect([read(path, { data: good }), read(path, { data: bad })]).toEqual([true, false]);
});

test('the fix for object-equality lets the value be set, and not changed', () => {
  const { write } = app(`${fixOf('object-equality')}\npath / { write() { true } }`);
  expect([write('geo', { lat: 1 }), write('geo', { lat: 2 }, { data: { geo: { lat: 1 } } })]).toEqual([true, false]);
});

test('the fix for write-and-alias allows all but deleting', () => {
  const { write } = app(fixOf('write-and-alias'));
  expect([write('a', 1), ...[2, null].map((value) => write('a', value, { data: { a: 1 } }))]).toEqual([
    true,
    true,
    false,
  ]);
});

test('the fix for wildcard-applies hides the drafts only', () => {
  const { read } = app(fixOf('wildcard-applies'));
  expect([read('news'), read('drafts/old')]).toEqual([true, false]);
});

import { expect, test } from 'vitest';
import { USUAL_TIME } from '../../src/diagnostics/example';
import { compileProgram } from '../../src/generate/compile-program';
import { rename } from '../../src/prove/examples/rename';

const { rules } = compileProgram([{ name: 'rules.bolt', content: 'path /inbox/{id} is String;' }], {});
const example = { data: { inbox: { key1: 'inbox' } }, now: USUAL_TIME, steps: [] };
const isFixed = (text) => text === 'inbox';

test('a text of the rules stays in an example as a value only if it matters', () => {
  expect(Object.values(rename(example, rules, isFixed, () => true).data.inbox)).toEqual(['text']);
  const needsIt = ({ data }) => Object.values(data.inbox).includes('inbox');
  expect(Object.values(rename(example, rules, isFixed, needsIt).data.inbox)).toEqual(['inbox']);
});

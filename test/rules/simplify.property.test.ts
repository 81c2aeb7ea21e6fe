import { expect, test } from 'vitest';
import { Source } from '../../src/diagnostics/source';
import { database } from '../../src/index';
import { parseJson } from '../../src/rules/json';
import { printExpression } from '../../src/rules/print-expression';
import { readExpression } from '../../src/rules/read-expression';
import { simplify } from '../../src/rules/simplify';
import { rule } from '../support/json-rules';
import { forAll } from '../support/random';
import { valueFor } from '../support/requests';
import { NOW } from '../support/rules';

const simplified = (text) =>
  printExpression(simplify(readExpression(parseJson(new Source('', JSON.stringify(text))).value)));

/** A rule that fails denies, and so does its negation. */
function outcomeOf(text) {
  const [plain, negated] = [text, `!(${text})`].map((written) =>
    database({ rules: { a: { '.write': written } } }, null, NOW),
  );
  return ({ data, auth, value }) => {
    const allows = (rules) => rules.with({ data, auth }).write('/a', value).allowed;
    return allows(plain) ? 'true' : allows(negated) ? 'false' : 'fails';
  };
}

test('simplifying keeps true, false and failure apart', () => {
  const seen = { true: 0, false: 0, fails: 0, shorter: 0 };
  forAll(600, (random) => {
    const text = rule(random, { isRead: false, wildcards: [] }, 2);
    const simple = simplified(text);
    seen.shorter += Number(simple.length < text.length);
    const [before, after] = [text, simple].map(outcomeOf);
    for (let round = 0; round < 20; round++) {
      const request = { data: valueFor(random), value: valueFor(random), auth: random.pick([{ uid: 'a' }, null]) };
      expect(after(request), `${text}\n${simple}\n${JSON.stringify(request)}`).toBe(before(request));
      seen[before(request)]++;
    }
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(300);
});

test.each([
  ['true && !(now > 5)', 'now <= 5'],
  ['data.val() > 1 || true', 'data.val() > 1 || true'],
  ['data.exists() || true', 'true'],
  ['!(1 / data.val() < 5)', '!(1 / data.val() < 5)'],
  ['!(data.val() == null || auth == null)', 'data.exists() && auth != null'],
  ["data.hasChildren() && data.hasChildren(['a']) && data.hasChildren(['b', 'a'])", "data.hasChildren(['a', 'b'])"],
  [
    "data.hasChildren(['a']) && data.val() > 1 && data.hasChildren(['b'])",
    "data.hasChildren(['a']) && data.val() > 1 && data.hasChildren(['b'])",
  ],
  ['auth != null && (auth != null && now > 1 || now < 0)', 'auth != null && (now > 1 || now < 0)'],
  ['now > 24 * 60 * 60', 'now > 86400'],
  ['1 / 0 == now', '1 / 0 == now'],
  ['-(-data.val()) == 1 - (2 - now)', '-(-data.val()) == 1 - (2 - now)'],
  ["(true ? 1 : 'a').length > 0", "(true ? 1 : 'a').length > 0"],
])('%s becomes %s', (text, expected) => {
  expect(simplified(text)).toBe(expected);
});

import { expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { format } from '../../src/format/format';
import { compileProgram } from '../../src/generate/compile-program';
import { printRules } from '../../src/rules/print-rules';
import { program } from '../model/generator/programs';
import { legacyProgram } from '../support/programs';
import { forAll } from '../support/random';

const formatted = (text) => format(new Source('rules.bolt', text), new Reporter(), { read: () => undefined });
const commentsIn = (text) => text.match(/note \d+/g) ?? [];

function output(content) {
  const { rules } = compileProgram([{ name: 'rules.bolt', content }], { read: () => undefined });
  return rules && printRules(rules);
}

/** Comments and line breaks wherever there is a space. */
function scatter(random, source) {
  let count = 0;
  const density = random.pick([0, 0.02, 0.15]);
  return source.replace(/\s+/g, (space) => {
    if (!random.chance(density)) return space;
    const note = `note ${count++}`;
    return random.pick([
      ` // ${note}\n`,
      `\n// ${note}\n`,
      ` /* ${note} */ `,
      `\n\n  /*\n   * ${note}\n   */\n`,
      ` /* ${note}\n  more */ `,
      '\n\n',
      '\r\n\t',
    ]);
  });
}

/** Sound programs that use `readonly`, value arguments, `in` with a type, and `??` at any depth. */
function withAdditions(random) {
  const number = (depth) => {
    if (depth === 0) return random.pick(['this.count', 'prior(this).count', 'LIMIT', 'Most', '-1']);
    const [a, b] = [number(depth - 1), number(random.pick([0, depth - 1]))];
    return random.pick([`( this.count ?? ${b} )`, `( prior(this).count ?? this.count ?? ${a} + ${b} )`, `${a} * ${b}`]);
  };
  const modifier = () => random.pick(['', 'readonly ']);
  return `const LIMIT = 80; type Role = "a" | "b";
    type Base { ${modifier()}title : String }
    type Item< Most > extends Base {
      ${random.pick(['override readonly', 'readonly override'])} title : Text< 1 , Most >,
      ${modifier()}count ? : Between< -5 , LIMIT >, ${modifier()}readonly : Integer, ${modifier()}"a+b" : CurrentTimestamp,
      validate() { ${number(3)} < ${number(2)} && ( auth.token.role ?? "a" ) in Role }
    }
    path /items/{id} is Item< ${random.pick(['9', 'LIMIT'])} > { write() { isCurrentUser( this.title ?? id ) } }`;
}

test('formatting keeps the compiled output and every comment, and is stable', () => {
  const seen = { compiled: 0, comments: 0 };
  forAll(120, (random) => {
    const generate = random.pick([legacyProgram, legacyProgram, legacyProgram, program, program, withAdditions]);
    const source = scatter(random, generate(random));
    if (generate === withAdditions) expect(output(source), source).toBeDefined();
    const once = formatted(source);
    expect(once, source).toBeDefined();
    expect(output(once), `${source}\n${once}`).toBe(output(source));
    expect(commentsIn(once), source).toEqual(commentsIn(source));
    expect(formatted(once), source).toBe(once);
    seen.compiled += Number(output(source) !== undefined);
    seen.comments += commentsIn(source).length;
  });
  expect(Math.min(seen.compiled, seen.comments)).toBeGreaterThan(50);
});

import { expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source, textOf } from '../../src/diagnostics/source';
import { parseBolt } from '../../src/syntax/parse';

test('each comment is kept once, though the parser passes over some twice', () => {
  const text = 'type A { a /* 1 **/ : B /**/ | C, // 2\r\n } f() { g(x /*/ 3 */, y /* 4 */ => y) } // 5';
  const reporter = new Reporter();
  const { comments } = parseBolt(new Source('a.bolt', text), reporter);
  expect(reporter.problems()).toEqual([]);
  expect(comments.map(textOf)).toEqual(['/* 1 **/', '/**/', '// 2', '/*/ 3 */', '/* 4 */', '// 5']);
});

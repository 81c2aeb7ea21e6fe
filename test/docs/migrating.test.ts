import { expect, test } from 'vitest';
import { compile } from '../../src/index';
import { deployedByFirebaseBolt, printedByFirebaseBolt } from '../support/firebase-bolt';
import { sectionsOf } from './blocks';

function rowsOf(heading) {
  const rows = sectionsOf('docs/migrating.md', '##')
    .get(heading)
    .split('\n')
    .filter((line) => line.startsWith('| `'));
  return rows.map((row) =>
    row
      .split(' | ')
      .slice(0, 2)
      .map((cell) => cell.replace(/^\| |`/g, '').replaceAll('\\|', '|')),
  );
}

const findings = (source) => [
  ...new Set(compile(source).diagnostics.map(({ severity, code }) => `${severity} ${code}`)),
];

// generate/sound.test.ts has the decisions themselves.
test.each(rowsOf('Different decisions'))('%s compiles', (source) => {
  expect(findings(source)).toEqual([]);
});

test.each(rowsOf('Refused here'))('%s is refused', (source, code) => {
  expect(findings(source)).toEqual([`error ${code}`]);
  expect(printedByFirebaseBolt(source)).toBeDefined();
});

test.each(rowsOf('Compiled here, but not there'))('%s compiles only here', (source) => {
  expect(findings(source)).toEqual([]);
  expect(deployedByFirebaseBolt(source)).toBeUndefined();
});

test.each(rowsOf('The same, with a warning'))('%s warns', (source, code) => {
  expect(findings(source)).toEqual([`warning ${code}`]);
  expect(deployedByFirebaseBolt(source)).toBeDefined();
});

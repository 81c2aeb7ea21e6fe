// The outcomes of `test` as text, as GitHub annotations and as JUnit XML.

import type { Problem } from '../diagnostics/problem';
import { escapeGithubData, escapeGithubProperty, renderText } from '../diagnostics/render';
import { fileAndLine } from '../diagnostics/source';
import type { Palette } from '../diagnostics/terminal';
import type { TestOutcome } from '../simulate/run-tests';
import { isScript } from './test-script';

/** The outcomes of one test file. */
export interface Suite {
  readonly path: string;
  readonly outcomes: readonly TestOutcome[];
}

export function tally(outcomes: readonly TestOutcome[]): Record<TestOutcome['status'], number> {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { status } of outcomes) counts[status]++;
  return counts;
}

function explanation({ unmetReason, result }: TestOutcome): string {
  return [unmetReason, result?.info].filter((part) => part !== undefined).join('\n');
}

/** A script's tests have places only in the JSON made from it. */
function lineOf(path: string, { expectation: { span } }: TestOutcome): number | undefined {
  return isScript(path) ? undefined : span.source.position(span.start).line;
}

export function textReport(suites: readonly Suite[], verbose: boolean, palette: Palette): string {
  return suites
    .flatMap(({ outcomes }) => outcomes)
    .filter(({ status }) => status === 'failed' || (verbose && status === 'passed'))
    .map((outcome) => {
      const label = outcome.status === 'passed' ? palette.success('PASS') : palette.error('FAIL');
      return `${label} ${fileAndLine(outcome.expectation.span)}: ${outcome.title}\n${explanation(outcome).replace(/^/gm, '  ')}\n\n`;
    })
    .join('');
}

export function githubReport(suites: readonly Suite[]): string {
  const annotation = (path: string, outcome: TestOutcome): string => {
    const line = lineOf(path, outcome);
    const place = `file=${escapeGithubProperty(path)}${line === undefined ? '' : `,line=${line}`}`;
    // The log shows only the message, so that has the title too.
    const message = escapeGithubData(`${outcome.title}\n${explanation(outcome)}`);
    return `::error ${place},title=${escapeGithubProperty(outcome.title)}::${message}\n`;
  };
  return suites
    .flatMap(({ path, outcomes }) =>
      outcomes.filter(({ status }) => status === 'failed').map((outcome) => annotation(path, outcome)),
    )
    .join('');
}

export function junitReport(suites: readonly Suite[], verbose: boolean): string {
  const totals = (outcomes: readonly TestOutcome[]): string => {
    const { failed, skipped } = tally(outcomes);
    return `tests="${outcomes.length}" failures="${failed}" errors="0" skipped="${skipped}"`;
  };
  return junitDocument(
    totals(suites.flatMap(({ outcomes }) => outcomes)),
    suites.flatMap(({ path, outcomes }) => [
      `  <testsuite name="${xmlAttribute(path)}" ${totals(outcomes)}>`,
      ...outcomes.map((outcome) => junitCase(path, outcome, verbose)),
      '  </testsuite>',
    ]),
  );
}

/** For a run that errors in its input stopped, so that a CI server shows them and not an empty report. */
export function junitErrors(problems: readonly Problem[]): string {
  const errors = problems.filter(({ severity }) => severity === 'error');
  const totals = `tests="${errors.length}" failures="0" errors="${errors.length}" skipped="0"`;
  return junitDocument(totals, [
    `  <testsuite name="Errors in the input" ${totals}>`,
    ...errors.map(
      (error) =>
        `    <testcase name="${xmlAttribute(fileAndLine(error.span))}" classname="${xmlAttribute(error.span.source.name)}">` +
        `<error message="${xmlAttribute(error.message)}">${xmlText(renderText([error]))}</error></testcase>`,
    ),
    '  </testsuite>',
  ]);
}

function junitDocument(totals: string, lines: readonly string[]): string {
  const opening = `<testsuites name="rules-compile" ${totals}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', opening, ...lines, '</testsuites>\n'].join('\n');
}

function junitCase(path: string, outcome: TestOutcome, verbose: boolean): string {
  const line = lineOf(path, outcome);
  const file = xmlAttribute(path);
  const opening = `    <testcase name="${xmlAttribute(outcome.title)}" classname="${file}" file="${file}"${line === undefined ? '' : ` line="${line}"`}`;
  const holding = (child: string): string => `${opening}>\n      ${child}\n    </testcase>`;
  if (outcome.status === 'skipped') return holding('<skipped message="An earlier step failed."/>');
  if (outcome.status === 'passed')
    return verbose ? holding(`<system-out>${xmlText(explanation(outcome))}</system-out>`) : `${opening}/>`;
  const text = explanation(outcome);
  return holding(`<failure message="${xmlAttribute(text.split('\n')[0] ?? '')}">${xmlText(text)}</failure>`);
}

function characterReference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}

/** XML cannot hold most control characters or half a surrogate pair, even as references, so those are spelt out. */
function xmlText(text: string): string {
  return text
    .replace(
      /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('\r', characterReference);
}

function xmlAttribute(text: string): string {
  return xmlText(text)
    .replaceAll('"', '&quot;')
    .replace(/[\t\n]/g, characterReference);
}

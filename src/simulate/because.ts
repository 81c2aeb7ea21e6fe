// Checks a test's `because` against the explanation of a denial.

import { explain } from './explain';
import type { Request } from './request';
import type { Ruleset } from './ruleset';

/** The groups are what a line repeats of the request, or of where the rules are kept, which is no reason either. */
const ECHOES: readonly RegExp[] = [
  /^((?! {2}).*)$/ds,
  /^ {2}The \w+ rule at (.*) (?:accepts the value|rejects the value|grants it|does not grant it)[:.]$/ds,
  /^ {2}There is no \w+ rule at (.*) or above it\.$/ds,
  /^ {2}No rule grants the write to (.*)\.$/ds,
  /^ {2}The \w+ rules under .* do not apply, because (.*) is named beside it\.$/ds,
  /^ {4}(\S.*?):(\d+):(\d+): /ds,
  /^ {6}(?:`.*?`|its value|it) is (?!missing$)(.*)$/ds,
];

/** Why `because` is not the reason that the request is denied, or undefined if it is. */
export function unmetReason(because: string, ruleset: Ruleset, request: Request): string | undefined {
  // Never the verbose explanation, which also quotes the conditions that passed.
  const text = explain(ruleset, request, false);
  const chosenKeys = ruleset.trace(request).steps.flatMap(({ visit }) => (visit.wildcard ? [visit.key] : []));
  const reasons = text
    .split('\n')
    .map((line) => blankEchoes(line, chosenKeys))
    .join('\n');
  for (let at = text.indexOf(because); at >= 0; at = text.indexOf(because, at + 1)) {
    if (reasons.slice(at, at + because.length).trim() !== '') return undefined;
  }
  return text.includes(because)
    ? `It is denied, but ${JSON.stringify(because)} is only part of a path or value here. Quote the condition that should deny it.`
    : `It is denied, but not because of ${JSON.stringify(because)}.`;
}

/** The line with spaces in place of its echoes. `chosenKeys` are those that the rules do not name. */
function blankEchoes(line: string, chosenKeys: readonly string[]): string {
  const echoes = ECHOES.flatMap((pattern) => pattern.exec(line)?.indices?.slice(1) ?? []);
  // What a type demands begins with the key, as in "`extra` must be a string".
  const subject = /^ {4}(?:\S.*?:\d+:\d+: )?(?:the key )?(?=`)/s.exec(line)?.[0].length;
  for (const key of chosenKeys) {
    if (subject !== undefined && line.startsWith(`\`${key}\``, subject))
      echoes.push([subject, subject + key.length + 2]);
  }
  return echoes.reduce((rest, [start, end]) => rest.slice(0, start) + ' '.repeat(end - start) + rest.slice(end), line);
}

// A set of rules that the server holds, with what its requests have covered.

import type { Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { readRules } from '../rules/read-rules';
import type { RuleNode } from '../rules/tree';
import { Coverage } from '../simulate/coverage';
import { InvalidRequest } from '../simulate/input';
import { Ruleset } from '../simulate/ruleset';
import { decode } from '../syntax/decode';

export class ServedRules {
  readonly ruleset: Ruleset;
  readonly coverage: Coverage;

  constructor(root: RuleNode) {
    this.ruleset = new Ruleset(root);
    this.coverage = new Coverage(this.ruleset);
  }
}

function describe({ span, message }: Problem): string {
  const { line, column } = span.source.position(span.start);
  return `${line}:${column}: ${message}`;
}

export function readUploadedRules(text: string): RuleNode {
  const reporter = new Reporter();
  const source = decode('<uploaded rules>', text, reporter);
  const root = source && readRules(source, reporter)?.root;
  if (root) return root;
  const errors = reporter.problems().filter(({ severity }) => severity === 'error');
  throw new InvalidRequest(errors.map(describe).join('\n'));
}

/** What the emulator has until it is given rules, and what the owner always has. */
export const OPEN_RULES = new ServedRules(readUploadedRules('{"rules": {".read": true, ".write": true}}'));

// What the page shows for one Bolt text: its problems, its JSON, and where each rule came from.

import { withLints } from '../checks/run/lint';
import type { Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { Source, type Span } from '../diagnostics/source';
import { compileProgram } from '../generate/compile-program';
import { printRules } from '../rules/print-rules';
import { readRules } from '../rules/read-rules';
import { entriesOf, RULE_KINDS, type Rule, type RuleNode } from '../rules/tree';
import { leafConditions } from '../simulate/conditions';

export interface Output {
  readonly root: RuleNode;
  readonly json: string;
  /** The Bolt behind the rule on a line of the JSON. */
  originsOfLine(line: number): readonly Span[];
}

export interface Analysis {
  readonly problems: readonly Problem[];
  /** Undefined if there are errors. */
  readonly output: Output | undefined;
}

export function analyse(text: string): Analysis {
  const read = (): never => {
    throw new Error('The playground has only one file');
  };
  // The compiler would drop a byte-order mark, and its offsets would no longer be the editor's.
  const content = text.replace(/^\ufeff+/, (marks) => ' '.repeat(marks.length));
  const { rules: root, problems } = compileProgram([{ name: 'rules.bolt', content }], { read }, { advises: true });
  return { problems: withLints(problems, root), output: root && outputOf(root) };
}

function outputOf(root: RuleNode): Output {
  const json = printRules(root);
  let rulesByLine: ReadonlyMap<number, Rule> | undefined;
  return {
    root,
    json,
    originsOfLine(line) {
      rulesByLine ??= findRules(root, new Source('rules.json', json));
      const rule = rulesByLine.get(line);
      return rule ? [...rule.origins, ...leafConditions(rule.written).map(({ origin }) => origin)] : [];
    },
  };
}

function findRules(root: RuleNode, json: Source): Map<number, Rule> {
  const found = new Map<number, Rule>();
  const pair = (printed: RuleNode | undefined, compiled: RuleNode): void => {
    if (!printed) return;
    for (const kind of RULE_KINDS) {
      const [span, rule] = [printed[kind]?.origins[0], compiled[kind]];
      if (span && rule) found.set(json.position(span.start).line, rule);
    }
    const children = new Map(entriesOf(printed));
    for (const [key, child] of entriesOf(compiled)) pair(children.get(key), child);
  };
  pair(readRules(json, new Reporter())?.root, root);
  return found;
}

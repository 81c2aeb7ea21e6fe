// Runs the checks that only read the rules.

import type { Problem } from '../../diagnostics/problem';
import { Reporter } from '../../diagnostics/reporter';
import { sameSpan } from '../../diagnostics/source';
import { rootSite, sitesFrom } from '../../rules/site';
import { RULE_KINDS, type RuleNode } from '../../rules/tree';
import { eachWithin } from '../../rules/walk';
import { CHECKS } from '../registry';
import { isInJson } from '../shared/wording';

/** The problems of a compilation or of a JSON file, and what those checks add. */
export function withLints(problems: readonly Problem[], root: RuleNode | undefined): Problem[] {
  const reporter = new Reporter();
  const report = (problem: Problem): void => {
    if (!isToldAlready(problem, problems)) reporter[problem.severity](problem);
  };
  for (const problem of problems) reporter[problem.severity](problem);
  const isJson = root !== undefined && isInJson(root);
  const ofRules = CHECKS.filter(({ inRule }) => inRule);
  for (const site of root ? sitesFrom(rootSite(root)) : []) {
    for (const { code, atSite } of CHECKS)
      for (const remark of atSite?.(site, isJson) ?? []) report({ ...remark, code });
    for (const rule of RULE_KINDS.flatMap((kind) => site.node[kind] ?? [])) {
      const subject = { site, rule, isJson };
      eachWithin(rule.written, (expr) => {
        for (const { code, inRule } of ofRules) {
          const found = inRule?.(expr, subject);
          if (found) for (const remark of [found].flat()) report({ ...remark, code });
        }
      });
    }
  }
  return reporter.problems();
}

/** An object that stands as a condition has been reported while compiling. */
function isToldAlready({ code, span, notes = [] }: Problem, problems: readonly Problem[]): boolean {
  if (code !== 'object-equality') return false;
  const spans = [span, ...notes.map((note) => note.span)];
  return problems.some((told) => told.code === code && spans.some((at) => sameSpan(at, told.span)));
}

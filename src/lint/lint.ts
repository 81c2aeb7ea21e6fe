// Runs every check that needs no solver.

import type { Fault, Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { sameSpan } from '../diagnostics/source';
import { childSite, rootSite, type Site } from '../rules/site';
import { entriesOf, RULE_KINDS, type RuleNode } from '../rules/tree';
import { looksLikeJson } from '../syntax/parse';
import { aboveRoot } from './above-root';
import { emulatorPattern } from './emulator-pattern';
import { foreignWildcard } from './foreign-wildcard';
import { misplacedClaim } from './misplaced-claim';
import { missingIndex } from './missing-index';
import { nearMiss } from './near-miss';
import { objectEquality } from './object-equality';
import { orderingInequality } from './ordering-inequality';
import { quotedWildcard } from './quoted-wildcard';
import { type Subject, subjectAt } from './subject';
import { unknownField } from './unknown-field';

type Check = (subject: Subject) => Iterable<Fault>;

const CHECKS: readonly Check[] = [objectEquality, unknownField, missingIndex];

const ADVICE: readonly Check[] = [nearMiss, misplacedClaim, emulatorPattern, orderingInequality];

/** The problems of a compilation or of a JSON file, with the warnings and advice that need no solver. */
export function withLints(problems: readonly Problem[], root: RuleNode | undefined): Problem[] {
  const reporter = new Reporter();
  for (const problem of problems) reporter[problem.severity](problem);
  const isJson = root !== undefined && looksLikeJson(root.origin.source.text);
  const checks = isJson ? [...CHECKS, aboveRoot] : CHECKS;
  const visit = (site: Site): void => {
    const ofKey = foreignWildcard(site, isJson);
    if (ofKey) reporter[ofKey.severity](ofKey);
    for (const subject of RULE_KINDS.flatMap((kind) => subjectAt(site, kind) ?? [])) {
      for (const check of checks)
        for (const fault of check(subject)) if (!isToldAlready(fault, problems)) reporter.warning(fault);
      for (const check of ADVICE) for (const fault of check(subject)) reporter.advice(fault);
      for (const problem of quotedWildcard(subject, isJson)) reporter[problem.severity](problem);
    }
    for (const [key, node] of entriesOf(site.node)) visit(childSite(site, key, node));
  };
  if (root) visit(rootSite(root));
  return reporter.problems();
}

/** An object that stands as a condition has been reported while compiling. */
function isToldAlready({ code, span, notes = [] }: Fault, problems: readonly Problem[]): boolean {
  if (code !== 'object-equality') return false;
  const spans = [span, ...notes.map((note) => note.span)];
  return problems.some((told) => told.code === code && spans.some((at) => sameSpan(at, told.span)));
}

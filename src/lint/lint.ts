import type { Fault, Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { entriesOf, RULE_KINDS, type RuleNode } from '../rules/tree';
import { cannotRevoke } from './cannot-revoke';
import { missingIndex } from './missing-index';
import { objectEquality } from './object-equality';
import { openWrite } from './open-write';
import { selfGrant } from './self-grant';
import { signedOut } from './signed-out';
import { childSite, rootSite, type Site, type Subject, subjectAt } from './site';
import { takeover } from './takeover';
import { unknownField } from './unknown-field';

const CHECKS: readonly ((subject: Subject) => Iterable<Fault>)[] = [
  selfGrant,
  takeover,
  cannotRevoke,
  signedOut,
  openWrite,
  objectEquality,
  unknownField,
  missingIndex,
];

/** The problems of a compilation or of a JSON file, with the security warnings for its rules, if it has any. */
export function withSecurityWarnings(problems: readonly Problem[], root: RuleNode | undefined): Problem[] {
  const reporter = new Reporter();
  for (const problem of problems) reporter[problem.severity](problem);
  const visit = (site: Site): void => {
    for (const subject of RULE_KINDS.flatMap((kind) => subjectAt(site, kind) ?? [])) {
      for (const check of CHECKS) for (const fault of check(subject)) reporter.warning(fault);
    }
    for (const [key, node] of entriesOf(site.node)) visit(childSite(site, key, node));
  };
  if (root) visit(rootSite(root));
  return reporter.problems();
}

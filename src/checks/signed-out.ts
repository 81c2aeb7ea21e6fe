// A rule that asks who the caller is must not let in one who is signed out.
// Their `auth.uid` is null, which equals a field that is absent, and they pass any test that a claim is not set.

import { quote } from '../diagnostics/source';
import { rulesetFor } from '../prove/examples/replay';
import { type Expr, isLiteral, isVariable } from '../rules/expression';
import { comparedSides, comparedWithNull, isClaim, isUid } from '../rules/recognise';
import { type Site, showSite } from '../rules/site';
import { mentions, someWithin } from '../rules/walk';
import { decidingTests } from '../simulate/conditions';
import type { Visit } from '../simulate/request';
import { type Action, useOf, using } from './actions';
import { blame } from './blame';
import { anyRequest, type Inspection, spotAt } from './inspection';
import { signedOut } from './standing';
import { inOwnWords } from './wording';

const VERBS: Readonly<Record<Action, string>> = {
  delete: 'delete',
  replace: 'overwrite',
  create: 'create',
  change: 'write to',
};

export function checkSignedOut(site: Site, inspection: Inspection): void {
  for (const kind of ['read', 'write'] as const) {
    const rule = site.node[kind];
    if (!rule || !mentions(rule.expression, 'auth') || someWithin(rule.expression, welcomesSignedOut)) continue;
    const isImpossible = inspection.rulesOut((question) => {
      const spot = spotAt(question, site);
      const caller = signedOut(question);
      const step = anyRequest(question, caller, spot, kind);
      question.formula.demand(step.passes(kind, spot));
    });
    if (isImpossible || inspection.hasReported('signed-out', rule.origins)) continue;
    const actions: Action[] = kind === 'read' ? ['change'] : ['delete', 'replace', 'create'];
    actions.some((action) => ask(site, kind, action, inspection));
  }
}

function welcomesSignedOut(test: Expr): boolean {
  const tested = test.kind === 'binary' && test.operator === '==' ? comparedWithNull(test) : undefined;
  return tested !== undefined && (isClaim(tested) || isUid(tested));
}

function ask(site: Site, kind: 'read' | 'write', action: Action, inspection: Inspection): boolean {
  const rule = site.node[kind];
  if (!rule) return false;
  const found = inspection.find('signed-out', rule.origins[0], (question) => {
    const { formula: f } = question;
    const spot = spotAt(question, site);
    const step = using(question, signedOut(question), site, spot, kind, action);
    // It is an accident only if the same request from some user would be turned away.
    f.demand(f.not(question.supposeCaller(step, question.caller(true)).passes(kind, spot)));
    return (result) => {
      const visit = useOf(result, site, action);
      return visit !== undefined && culpritAt(visit) !== undefined;
    };
  });
  function culpritAt(visit: Visit): Expr | undefined {
    return (
      rule &&
      decidingTests(rule.written, visit, rulesetFor(site.root)).findLast(
        (test) => mentions(test, 'auth') && !isSignedInTest(test),
      )
    );
  }
  const visit = found && useOf(found.results[0], site, action);
  const culprit = visit && culpritAt(visit);
  if (!found || !visit || !culprit) return false;

  const readsNewData = action === 'delete' && mentions(culprit, 'newData');
  const why = readsNewData
    ? `${quote(culprit.origin)} looks at the value after the deletion, which is null like their \`auth.uid\``
    : `their \`auth\` is null, and ${quote(culprit.origin)} does not stop that`;
  const stored = inOwnWords(site, '`prior(this)`', '`data`');
  inspection.report(
    {
      severity: 'warning',
      code: 'signed-out',
      ...blame(site.root, visit, kind, culprit.origin),
      message: `A signed-out caller can ${kind === 'read' ? 'read' : VERBS[action]} ${showSite(site)}: ${why}.`,
      help: `Put \`auth != null &&\` before the condition${readsNewData ? `, and read the owner from ${stored}` : ''}.`,
      example: found.example,
    },
    kind === 'write' ? site.node : undefined,
  );
  return true;
}

function isSignedInTest(test: Expr): boolean {
  return comparedSides(test).some(([side, other]) => isVariable(side, 'auth') && isLiteral(other, null));
}

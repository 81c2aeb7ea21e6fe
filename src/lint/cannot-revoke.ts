// A read or write rule must allow something that the rules above it do not.
// A grant covers everything below it, so a narrower rule further down restricts nothing.

import type { Fault } from '../diagnostics/problem';
import { type Expr, partsOf } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { SNAPSHOT } from '../rules/value-type';
import { addressOf, isCallerId } from './address';
import { isSignedInTest, sidesOf } from './atoms';
import type { Clause } from './clauses';
import { ancestorsOf, type Site, type Subject, showSite, subjectAt } from './site';
import { mayHoldSignedOut } from './without-auth';

export function* cannotRevoke(subject: Subject): Iterable<Fault> {
  const { site, kind, rule } = subject;
  if (!subject.clauses) return;
  for (const above of ancestorsOf(site)) {
    const grant = subjectAt(above, kind);
    if (!grant?.clauses?.length || !implies(subject, grant) || implies(grant, subject)) continue;
    const alternative = kind === 'write' ? ', or state the restriction in `validate`' : '';
    yield {
      code: 'cannot-revoke',
      span: rule.origins[0],
      message: `This rule restricts nothing: whoever may ${kind} ${showSite(above)} may also ${kind} ${showSite(site)}.`,
      notes: [{ message: 'the wider grant is here', span: grant.rule.origins[0] }],
      help: `A grant cannot be taken back further down. Move the wider one to the children that need it${alternative}.`,
    };
    return;
  }
}

/** Whether, on its face, every way to pass `narrow` also passes `wide`. */
function implies(narrow: Subject, wide: Subject): boolean {
  return (narrow.clauses ?? []).every((clause) => {
    const known = new Set(clause.atoms.map((atom) => spell(atom, narrow.site)));
    const follows = (atom: Expr): boolean =>
      known.has(spell(atom, wide.site)) || (isSignedInTest(atom) && isForUsers(clause));
    return wide.clauses?.some(({ atoms }) => atoms.every(follows));
  });
}

function isForUsers({ atoms }: Clause): boolean {
  return atoms.some((atom) => !mayHoldSignedOut(atom) || sidesOf(atom, '==').some(([side]) => isCallerId(side)));
}

/** One spelling for conditions that mean the same at different depths. */
function spell(expr: Expr, site: Site): string {
  if (expr.type === SNAPSHOT) return JSON.stringify(addressOf(expr, site) ?? [site.path.length, printExpression(expr)]);
  if (expr.kind === 'variable' && site.path.includes(expr.name)) return `$${site.path.lastIndexOf(expr.name)}`;
  const parts = partsOf(expr).map((part) => spell(part, site));
  if (parts.length === 0) return printExpression(expr);
  const label =
    'operator' in expr
      ? expr.operator
      : expr.kind === 'call'
        ? expr.method
        : expr.kind === 'member'
          ? `.${expr.name}`
          : expr.kind;
  return `${label}(${label === '==' || label === '!=' ? parts.sort() : parts})`;
}

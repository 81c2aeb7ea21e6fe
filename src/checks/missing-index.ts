// A rule that lets a query order by a child needs an index on that child.
// Without one the SDKs download the whole collection to sort it, and the REST API refuses the query.

import { type Expr, isVariable, stringOf } from '../rules/expression';
import { splitPath } from '../rules/keys';
import { comparedSides } from '../rules/recognise';
import { type Site, showSite } from '../rules/site';
import { isClosed, type RuleNode, someNode } from '../rules/tree';
import type { Check, Remark } from './check';
import { pointInto } from './shared/wording';

export const missingIndex: Check = {
  code: 'missing-index',
  summary: 'A rule allows a query on a child that has no index.',
  atSite: unindexedQueries,
};

function* unindexedQueries(site: Site): Iterable<Remark> {
  const rule = site.node.read;
  if (!rule) return;
  const normal = (name: string): string => splitPath(name).join('/');
  for (const atom of requiredTests(rule.expression)) {
    const name = orderedBy(atom);
    if (name === undefined) continue;
    // The grant also covers collections further down. An index on the entries themselves is one level too deep.
    const isEntry = (node: RuleNode): boolean =>
      node === site.node.wildcard?.node && (!node.wildcard || isClosed(node));
    if (someNode(site.node, (node) => !isEntry(node) && node.indexes.map(normal).includes(normal(name)))) continue;
    yield {
      severity: 'warning',
      ...pointInto(rule, atom.origin),
      message: `This rule allows a query on \`${name}\`, but ${showSite(site)} has no index on it, so the query is slow or refused.`,
      help: `Add \`index() { ["${name}"] }\` to the path (in JSON rules, \`".indexOn": ["${name}"]\`).`,
    };
  }
}

/** The conditions whose truth can help a simplified rule to pass. */
function requiredTests(expr: Expr): Expr[] {
  if (expr.kind === 'conditional') return [expr.test, expr.whenTrue, expr.whenFalse].flatMap(requiredTests);
  return expr.kind === 'logical' ? expr.operands.flatMap(requiredTests) : [expr];
}

function orderedBy(atom: Expr): string | undefined {
  const isField = (expr: Expr, name: string): boolean =>
    expr.kind === 'member' && expr.name === name && isVariable(expr.object, 'query');
  if (isField(atom, 'orderByValue')) return '.value';
  return stringOf(
    (atom.kind === 'binary' && atom.operator === '==' ? comparedSides(atom) : []).find(([side]) =>
      isField(side, 'orderByChild'),
    )?.[1],
  );
}

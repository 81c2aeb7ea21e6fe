// Somebody or something must be excluded from a write.
// A place with no condition on the writer and none on the value is free storage, and can be wiped by anyone.

import type { Fault } from '../diagnostics/problem';
import { chainOf, type Expr, isVariable } from '../rules/expression';
import { isNoOp, type RuleNode, someNode } from '../rules/tree';
import { ownExistence } from './atoms';
import { ancestorsOf, originOf, type Subject, showSite } from './site';

export function* openWrite({ site, kind, rule, clauses = [] }: Subject): Iterable<Fault> {
  if (kind !== 'write') return;
  const open = clauses.find(({ atoms }) => atoms.every((atom) => ownExistence(atom, site)?.exists || isDeadline(atom)));
  const { wildcard } = site.node;
  const isConstrained = constrainsValue(site.node, false) || (wildcard && someNode(wildcard.node, hasValidation));
  if (!open || isConstrained || ancestorsOf(site).some(({ node }) => constrainsValue(node, true))) return;
  yield {
    code: 'open-write',
    span: originOf(rule, open.atoms),
    message: `Anyone, signed in or not, may write anything at ${showSite(site)} and replace what is there.`,
    help: 'Say who may write, as in `auth != null && auth.uid == uid`, and give the path a type.',
  };
}

function hasValidation({ validate }: RuleNode): boolean {
  return validate !== undefined && !isNoOp('validate', validate);
}

/** The console's "test mode" leaves a database open until a date. */
function isDeadline(atom: Expr): boolean {
  return (
    atom.kind === 'binary' &&
    atom.operator.startsWith('<') &&
    isVariable(atom.left, 'now') &&
    atom.right.kind === 'literal'
  );
}

/** Being an object is hardly a constraint, and nor is it that an ancestor has certain children. */
function constrainsValue(node: RuleNode, isAncestor: boolean): boolean {
  if (!node.validate || !hasValidation(node)) return false;
  return chainOf('&&', node.validate.expression).some((term) => {
    const isShapeTest = term.kind === 'call' && term.method === 'hasChildren' && isVariable(term.object, 'newData');
    return !(isShapeTest && (isAncestor || term.args.length === 0));
  });
}

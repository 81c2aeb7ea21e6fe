// Somebody or something must be excluded from a write.
// A place with no condition on the writer and none on the value is free storage, and can be wiped by anyone.

import type { Fault } from '../diagnostics/problem';
import { chainOf, isVariable } from '../rules/expression';
import { isNoOp, type RuleNode, someNode } from '../rules/tree';
import { ownExistence } from './atoms';
import { ancestorsOf, originOf, type Subject, showSite } from './site';

export function* openWrite({ site, kind, rule, clauses = [] }: Subject): Iterable<Fault> {
  if (kind !== 'write') return;
  const open = clauses.find(({ atoms }) => atoms.every((atom) => ownExistence(atom, site)?.exists));
  const { wildcard } = site.node;
  const isConstrained = constrainsValue(site.node) || (wildcard && someNode(wildcard.node, hasValidation));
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

/** That an ancestor must have certain children says nothing about what they hold. */
function constrainsValue(node: RuleNode, isAncestor = false): boolean {
  if (!node.validate || !hasValidation(node)) return false;
  return chainOf('&&', node.validate.expression).some((term) => {
    const isShapeTest = term.kind === 'call' && term.method === 'hasChildren' && isVariable(term.object, 'newData');
    return !(isAncestor && isShapeTest);
  });
}

// Leaves out what goes without saying, once the functions have been found.

import type { Expression } from '../syntax/tree';
import type { Site } from './functions';
import { insidePrior, isName, keepingNote, mapParts, type Notes } from './rewrite';

export function polish({ declaration, places }: Site, notes: Notes): void {
  const onlyReads = [...places].every(({ rule }) => rule === 'read');
  const visit = (node: Expression, isCondition: boolean): Expression => {
    const inner = insidePrior(node);
    // Reads say `prior(root)` at first, so that they can share functions with writes.
    if (inner && onlyReads && isName(inner, 'root')) return inner;
    const shorter = (isCondition && flagIn(node)) || node;
    return keepingNote(
      notes,
      node,
      mapParts(shorter, (part) => visit(part, node.kind === 'logical')),
    );
  };
  declaration.body = visit(declaration.body, true);
}

/** The `user.isAdmin` of `user.isAdmin == true`. */
function flagIn(node: Expression): Expression | undefined {
  if (node.kind !== 'binary' || node.operator !== '==') return undefined;
  const { left, right } = node;
  const isFlag = left.kind === 'member' && left.name.name !== 'length' && !isName(left.object, 'query');
  return isFlag && right.kind === 'literal' && right.value === true ? left : undefined;
}

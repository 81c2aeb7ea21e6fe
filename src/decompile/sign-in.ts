// Moves `isSignedIn()` into the tests of the caller, so that a rule reads `isCurrentUser(uid) || isAdmin()`.

import type { Expression } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import * as build from './nodes';
import { calledName, compact, keepingNote, mapParts, type Notes, partsIn } from './rewrite';

export const IS_SIGNED_IN = build.call(build.name('isSignedIn'), []);

/** The functions that the expression may call while the caller is signed out. */
export function calledSignedOut(node: Expression): string[] {
  const parts = partsIn(node);
  const guard =
    node.kind === 'logical' && node.operator === '&&'
      ? parts.findIndex((part) => ['isSignedIn', 'isCurrentUser'].includes(calledName(part) ?? ''))
      : -1;
  return [calledName(node) ?? [], ...(guard < 0 ? parts : parts.slice(0, guard + 1)).map(calledSignedOut)].flat();
}

/** Drops each `isSignedIn()` that the next condition can do without. `guarded` functions begin with that test. */
export function withoutSignIn(node: Expression, guarded: ReadonlySet<string>, notes: Notes): Expression {
  const selfGuarding = (whole: Expression): Expression | undefined => {
    const part = withoutParentheses(whole);
    if (guarded.has(calledName(part) ?? '')) return part;
    if (part.kind === 'binary' && part.operator === '==') {
      const uid = [part.left, part.right].find((_, at) => compact(at === 0 ? part.right : part.left) === 'auth.uid');
      return uid && keepingNote(notes, part, build.call(build.name('isCurrentUser'), [withoutParentheses(uid)]));
    }
    if (part.kind !== 'logical') return undefined;
    const operands = part.operands.flatMap((operand, at) =>
      part.operator === '&&' && at > 0 ? operand : (selfGuarding(operand) ?? []),
    );
    return operands.length === part.operands.length ? build.logical(part.operator, operands) : undefined;
  };
  const inner = (part: Expression): Expression => withoutSignIn(part, guarded, notes);
  if (node.kind !== 'logical' || node.operator !== '&&') return keepingNote(notes, node, mapParts(node, inner));
  const operands: Expression[] = [];
  for (const operand of partsIn(node).map(inner)) {
    const last = operands.at(-1);
    const replacement = last && calledName(last) === 'isSignedIn' && !notes.has(last) && selfGuarding(operand);
    if (replacement) operands.pop();
    operands.push(replacement || operand);
  }
  return build.logical('&&', operands);
}

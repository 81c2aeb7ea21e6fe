// Asks that a write creates, updates or deletes a place.

import { entriesOf, type RuleNode } from '../rules/tree';
import type { Change } from '../simulate/change';
import type { Path } from './encode/paths';
import type { Spot } from './encode/spot';
import type { Write } from './encode/write';
import type { Term } from './logic/terms';
import type { Question } from './question';

/** It covers every write that makes the change, wherever that is aimed. */
export function demandChange(question: Question, write: Write, spot: Spot, change: Change): void {
  const { formula: f, make } = question;
  const [old, fresh] = [write.before.at(spot.path), write.after.at(spot.path)];
  const [was, is] = [make.exists(old), make.exists(fresh)];
  f.demand(
    f.and(write.touches(spot.path), change === 'create' ? f.not(was) : was, change === 'delete' ? f.not(is) : is),
  );
  if (change !== 'update') return;
  // Two objects may differ at any depth, so only an example needs to say where.
  f.demand(f.or(make.is(fresh, 'object'), f.not(make.same(old, fresh))));
  f.wish('buildable', someValueDiffers(question, write, spot), 'change');
}

/** Whether the write changes the value at the spot, or one below it as deep as the rules go. */
export function someValueDiffers(question: Question, write: Write, spot: Spot): Term {
  const { formula: f, make, paths } = question;
  const differs = (path: Path): Term => f.not(make.same(write.before.at(path), write.after.at(path)));
  let { path } = spot;
  const changes = [differs(path)];
  for (let levels = Math.max(1, heightOf(spot.node)); levels > 0; levels--) {
    path = paths.child(path, question.key());
    changes.push(differs(path));
  }
  return f.any(changes);
}

function heightOf(node: RuleNode | undefined): number {
  return node ? entriesOf(node).reduce((height, [, child]) => Math.max(height, 1 + heightOf(child)), 0) : 0;
}

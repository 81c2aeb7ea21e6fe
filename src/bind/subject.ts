// Moves from the value that a rule is about to the one that a term inside it is about.

import type { Span } from '../diagnostics/source';
import type { Layer, Place } from '../resolve/place';
import type { Field, Shape } from '../resolve/shape';
import { literal } from '../rules/expression';
import type { RuleKind } from '../rules/tree';
import { capture, HERE, type Route, type Target } from './bound';
import type { Subject } from './frame';
import { childOf, named, targetAt, unplacedTarget, viewsOf, withViews } from './target';

export function subjectAt(place: Place, layer: Layer, kind: RuleKind): Subject {
  const { path, keyNames } = layer;
  const placedAt = layer.isType ? path.statement.type : undefined;
  return { kind, target: targetAt(place, layer), route: HERE, path, keyNames, placedAt, isKey: false };
}

/** For code that no path uses. */
export function unplacedSubject(kind: RuleKind, shape: Shape | undefined): Subject {
  const target = unplacedTarget(shape);
  return { kind, target, route: HERE, path: undefined, keyNames: undefined, placedAt: undefined, isKey: false };
}

function moved({ kind, path, keyNames, placedAt, isKey }: Subject, target: Target, route: Route): Subject {
  return { kind, target, route, path, keyNames, placedAt, isKey };
}

export function seenAs(subject: Subject, shape: Shape): Subject {
  const { target, path, keyNames } = subject;
  return moved(subject, withViews(target, [...viewsOf(target), { shape, path, keyNames }]), subject.route);
}

/** The methods of the entry's type are not the key's. */
export function asKey(subject: Subject): Subject {
  return { ...subject, target: withViews(subject.target, []), isKey: true };
}

/** The child under `key`, or with no key any entry, as one of its types has it. */
export function atChild(
  subject: Subject,
  key: string | undefined,
  { shape, names }: Pick<Field, 'shape' | 'names'>,
  span: Span,
): Subject {
  const target = childOf(subject.target, key);
  const step = key === undefined ? capture(target.depth, span) : literal(key, span);
  const route: Route = { step: 'child', from: subject.route, key: step, origin: undefined };
  return seenAs({ ...moved(subject, target, route), keyNames: named(target.depth, names, subject.keyNames) }, shape);
}

/** From a field that was reached by name, the way back up is simply the way that led to it. */
export function atParent(subject: Subject): Subject {
  const { target, route } = subject;
  const up: Route = route.step === 'child' ? route.from : { step: 'parent', from: route, origin: undefined };
  return moved(subject, target.parent ?? target, up);
}

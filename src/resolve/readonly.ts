// Readonly properties. Their rule stands on the object, because Firebase never validates a child that is deleted.
// It is written once all statements are placed, since a subtype or another statement may add keys to the property.

import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import { MAX_DATA_DEPTH } from '../rules/keys';
import type { Place } from './place';
import { ANY, Kind, mayBePlain, OBJECT, type ReadonlyField } from './shape';
import { ABSENT, all, any, earlier, not, selector, type Term, within } from './term';

const UNCHANGED: Term = { kind: 'unchanged', demand: 'is readonly, so it must stay as it is stored' };
const IS_OBJECT = all(OBJECT.validate);

function kindsAt({ layers, depth }: Place): { kinds: number } {
  const possible = depth < MAX_DATA_DEPTH ? Kind.any : Kind.any & ~Kind.object;
  return { kinds: layers.reduce((kinds, { shape }) => kinds & shape.kinds, possible) };
}

export function reportUnguardable(span: Span, reason: string, reporter: Reporter): void {
  reporter.error({
    code: 'invalid-readonly',
    span,
    message: `This cannot be readonly: ${reason}, and rules cannot compare keys that they do not name.`,
    help: 'Name each of its properties. Or grant only `create()` there, with no write rule above it.',
  });
}

/** Holds if the child at `key` is as it was. An object equals nothing, so its plain values are compared one by one. */
function isKept(parent: Place, key: string, span: Span, reporter: Reporter, above: readonly string[] = []): Term {
  const place = parent.children.get(key);
  const at = (terms: readonly Term[]): Term =>
    within({ to: 'child', key, field: { shape: ANY, span, names: [] } }, terms);
  if (!place || !(kindsAt(place).kinds & Kind.object)) return at([UNCHANGED]);
  const path = [...above, key];
  if (!place.wildcard?.closedBy && !place.layers.some(({ shape }) => shape.isPartial))
    reportUnguardable(span, `\`${path.join('/')}\` can hold any keys`, reporter);
  const children = Array.from(place.children.keys(), (child) => isKept(place, child, span, reporter, path));
  if (!mayBePlain(kindsAt(place))) return at(children);
  return at([any([UNCHANGED, all([selector(earlier(IS_OBJECT)), selector(IS_OBJECT), ...children])])]);
}

export function readonlyTerms(place: Place, fields: readonly ReadonlyField[], reporter: Reporter): Term[] {
  const isNewOrGone = mayBePlain(kindsAt(place)) ? [earlier(not(IS_OBJECT)), not(IS_OBJECT)] : [earlier(ABSENT)];
  const kept = fields.map(({ key, span, when }) => {
    const test = isKept(place, key, span, reporter);
    return when.length > 0 ? any([selector(not(all(when))), test]) : test;
  });
  return [any([...isNewOrGone.map(selector), all(kept)])];
}

/** In an exact union, a member's readonly properties hold for a write from that member, or to it. */
export function whileMember(fields: readonly ReadonlyField[], guard: Term): ReadonlyField[] {
  return fields.map((field) => ({ ...field, when: [any([earlier(guard), guard]), ...field.when] }));
}

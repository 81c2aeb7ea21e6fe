// Binds each promise at each place where it stands.

import { typeOfKey } from '../resolve/key-type';
import type { Place } from '../resolve/place';
import type { InnerPromise, PathPromises } from '../resolve/promises';
import { guardOfPromise } from '../resolve/rule-methods';
import { distinct, type Shape } from '../resolve/shape';
import { any, within } from '../resolve/term';
import type { Expr } from '../rules/expression';
import { HERE } from './bound';
import type { Subject } from './frame';
import { guardConditions } from './implied';
import { atChild, seenAs } from './subject';
import { childOf, targetAt } from './target';
import type { TermBinder } from './terms';

/** A fixed key, or else any key that the program does not name there, and these of the named ones. */
export type BoundKey = string | { readonly alsoNamed: readonly string[] | 'all' };

export interface BoundPromise {
  readonly access: 'read' | 'write';
  readonly keys: readonly BoundKey[];
  /** Each is about the value that lies `depth` keys below the root. */
  readonly conditions: readonly { readonly depth: number; readonly all: Expr[] }[];
}

/** One for each reading of its condition. `type` is the statement's type, if the promise comes from there. */
export function bindPromise(
  { declaration, way }: InnerPromise,
  { path, keys: pathKeys, type }: Omit<PathPromises, 'own'>,
  root: Place,
  terms: TermBinder,
): BoundPromise[] {
  const access = declaration.name.name === 'read' ? 'read' : 'write';
  const target = pathKeys.reduce((above, key) => childOf(above, key, []), targetAt(root));
  const placedAt = type && path.statement.type;
  let subject: Subject = { kind: access, target, route: HERE, path, keyNames: undefined, placedAt, isKey: false };
  const keys = pathKeys.map((key): BoundKey => key ?? { alsoNamed: type ? [] : 'all' });
  const conditions: BoundPromise['conditions'][number][] = [];
  // The whole types at the current place, of which the promise's own may be one base or member.
  // There are several below a wildcard that also stands for keys that other members name.
  let wholes: readonly Shape[] = type ? [type] : [];
  if (type) subject = seenAs(subject, type);
  for (const step of way) {
    if (step.to === 'type') subject = seenAs(subject, step.shape);
    else if (step.to === 'member') {
      const test = access === 'read' ? step.test : any([within({ to: 'prior' }, [step.test]), step.test]);
      conditions.push({ depth: keys.length, all: terms.bind([test], subject, declaration) });
    } else {
      const { key, field, named } = step;
      const names = key === undefined ? wholes.flatMap(({ fields }) => [...fields.keys()]) : [];
      const alsoNamed = [...new Set(names)].filter((name) => !named.includes(name));
      keys.push(key ?? { alsoNamed });
      wholes = distinct(
        wholes.flatMap((whole) => [key, ...alsoNamed].flatMap((name) => typeOfKey(whole, name).field?.shape ?? [])),
      );
      subject = { ...atChild(subject, key, field, field.span), route: HERE };
    }
  }
  const guard = guardOfPromise(declaration);
  const applies = guard ? guardConditions(guard, declaration.name, subject) : [];
  return terms.readings(declaration, subject, access === 'read' ? 'old' : 'new').map((reading) => ({
    access,
    keys,
    conditions: [...conditions, { depth: keys.length, all: [...applies, reading] }],
  }));
}

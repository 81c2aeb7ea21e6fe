// Paths in the database, whose keys may be unknown.
//
// A computed key may be empty or hold slashes, and then reaches another place. So a step is taken with any string, and
// only for one that `isKey` does it lead to a child.

import { splitPath } from '../../rules/keys';
import type { Formula } from '../logic/formula';
import { type Term, textIn } from '../logic/terms';
import { piecesOf, type Texts } from './texts';

export const PRIORITY = '.priority';

export interface Path {
  readonly term: Term;
  /** Both are undefined at the root. */
  readonly parent: Path | undefined;
  readonly key: Term | undefined;
  /** Whether every step from the root is a plain key. */
  readonly isPlain: Term;
  /** Set at and below `parent()` of a step that may be no key: where it leads if that step is one. */
  readonly usually?: Path | undefined;
  readonly children: Map<Term, Path>;
}

export function keysOf({ parent, key }: Path): Term[] {
  return parent && key ? [...keysOf(parent), key] : [];
}

export class Paths {
  readonly root: Path;
  /** Parents come before their children. */
  readonly all: Path[] = [];
  private readonly parents = new Map<Path, Path>();

  constructor(
    private readonly formula: Formula,
    private readonly texts: Texts,
  ) {
    const term = formula.unknown('root', 'Path');
    this.root = { term, parent: undefined, key: undefined, isPlain: formula.true, children: new Map() };
    this.all.push(this.root);
  }

  child(parent: Path, key: Term): Path {
    const known = parent.children.get(key);
    if (known) return known;
    const f = this.formula;
    const isKey = this.texts.isKey(key);
    if (key.form !== 'constant') f.wish('plain keys', isKey);
    const usually = parent.usually && this.child(parent.usually, key);
    const path = {
      term: f.unknown('child', 'Path', parent.term, key),
      parent,
      key,
      isPlain: f.and(parent.isPlain, isKey),
      usually,
      children: new Map(),
    };
    parent.children.set(key, path);
    this.all.push(path);
    return path;
  }

  /** What `child()` does: `'users/' + auth.uid` is two steps. */
  descend(from: Path, text: Term): Path {
    const steps: Term[][] = [[]];
    for (const piece of piecesOf(text)) {
      const parts = textIn(piece)?.split('/');
      if (!parts) steps.at(-1)?.push(piece);
      for (const [position, part] of (parts ?? []).entries()) {
        if (position > 0) steps.push([]);
        if (part !== '') steps.at(-1)?.push(this.formula.text(part));
      }
    }
    return steps.reduce((path, pieces) => (pieces.length > 0 ? this.child(path, this.texts.join(pieces)) : path), from);
  }

  /** What `parent()` does. */
  above(path: Path): { readonly path: Path; readonly fails: Term } {
    const f = this.formula;
    const { parent, key } = path;
    if (parent && key && (key.form === 'constant' || this.texts.isKey(key) === f.true))
      return { path: parent, fails: f.false };
    if (path === this.root) return { path, fails: f.true };
    const fails = f.unknown('isRoot', 'Bool', path.term);
    const term = f.unknown('above', 'Path', path.term);
    const usual = path.usually ? this.above(path.usually) : { path: parent ?? path, fails: f.false };
    const isUsual = f.and(
      path.usually ? f.equal(path.term, path.usually.term) : f.true,
      key ? this.texts.isKey(key) : f.true,
    );
    f.fact(f.implies(isUsual, f.and(f.equal(term, usual.path.term), f.equal(fails, usual.fails))));
    const above = this.parents.get(path) ?? {
      term,
      parent: undefined,
      key: undefined,
      isPlain: f.false,
      usually: usual.path,
      children: new Map(),
    };
    if (!this.parents.has(path)) this.all.push(above);
    this.parents.set(path, above);
    return { path: above, fails };
  }

  /** Says where a step leads if it is no key: nowhere, to the same place, or on through its first slash. Gives those places. */
  describeOddStep(path: Path): Path[] {
    const { parent, key, term } = path;
    if (!parent || !key || key.form === 'constant' || key.name === 'afterSlash') return [];
    const f = this.formula;
    const slash = f.text('/');
    const [head, rest] = [f.unknown('beforeSlash', 'Text', key), f.unknown('afterSlash', 'Text', key)];
    const hasSlash = this.texts.relation('contains', key, slash);
    const isEmpty = (text: Term): Term => f.equal(text, f.text(''));
    f.fact(f.implies(isEmpty(key), f.equal(term, parent.term)));
    if (key.name === 'beforeSlash') return [];
    const [first, second] = [this.child(parent, head), this.child(this.child(parent, head), rest)];
    const isSplit = f.and(
      f.equal(key, this.texts.join([head, slash, rest])),
      f.not(this.texts.relation('contains', head, slash)),
    );
    f.demand(f.implies(hasSlash, f.and(isSplit, f.equal(term, second.term))));
    f.fact(
      f.and(
        f.implies(isEmpty(head), f.equal(first.term, parent.term)),
        f.implies(isEmpty(rest), f.equal(second.term, first.term)),
      ),
    );
    f.wish(
      'buildable',
      f.implies(hasSlash, f.all([head, rest].map((part) => f.or(this.texts.isKey(part), isEmpty(part))))),
      'slashes',
    );
    return [second, first, parent];
  }

  /** Whether the step names something that cannot be stored, such as `a.b`. */
  isDeadEnd(key: Term): Term {
    const f = this.formula;
    const text = textIn(key);
    const isOneStep =
      text === undefined
        ? f.not(f.or(this.texts.relation('contains', key, f.text('/')), f.equal(key, f.text(''))))
        : f.bool(splitPath(text)[0] === text);
    return f.and(isOneStep, f.not(this.texts.isKey(key)), f.not(f.equal(key, f.text(PRIORITY))));
  }
}

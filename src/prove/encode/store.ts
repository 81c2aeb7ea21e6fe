// The whole database at one moment: an unknown function from paths to values.

import { textIn } from '../logic/terms';
import { type Path, type Paths, PRIORITY } from './paths';
import type { Value, Values } from './value';

export class Store {
  /** The paths that the formula reads here. Parents come first. */
  readonly values = new Map<Path, Value>();
  /** The paths that only stand for whichever child an object has. */
  readonly someChildren = new Set<Path>();
  readonly name: string;

  constructor(
    private readonly make: Values,
    private readonly paths: Paths,
  ) {
    this.name = make.formula.freshName('data');
  }

  at(path: Path): Value {
    const known = this.values.get(path);
    if (known) return known;
    const { make, paths } = this;
    const f = make.formula;
    const { parent, key } = path;
    const above = parent && this.at(parent);
    if (path.usually) this.at(path.usually);
    const value = make.unknown(this.name, path.term);
    this.values.set(path, value);
    if (!above || !key) return value;
    const exists = make.exists(value);
    f.fact(f.implies(exists, f.choose(make.texts.isKey(key), make.is(above, 'object'), make.exists(above))));
    if (textIn(key) === PRIORITY) {
      f.fact(make.is(value, 'null', 'number', 'string'));
      f.wish('tidy', f.not(exists));
    } else if (key.form === 'constant') f.fact(f.implies(paths.isDeadEnd(key), f.not(exists)));
    return value;
  }

  /** Says that a step such as `a.b` finds nothing. It is left out until a model takes such a step. */
  describeOddStep(path: Path, aliases: readonly Path[]): void {
    const { make, paths } = this;
    const f = make.formula;
    const value = this.values.get(path);
    if (!value || !path.key || !path.parent) return;
    f.fact(f.implies(paths.isDeadEnd(path.key), make.is(value, 'null')));
    const isPriority = f.equal(path.key, f.text(PRIORITY));
    f.fact(f.implies(isPriority, make.is(value, 'null', 'number', 'string')));
    f.wish('buildable', f.not(isPriority), 'priority');
    for (const alias of aliases) this.mirror(path, alias);
  }

  /** Whatever is read at or below `path` is read at `alias` too, so that an example stores it where it will be found. */
  private mirror(path: Path, alias: Path): void {
    if (!this.values.has(path)) return;
    this.at(alias);
    for (const [key, child] of [...path.children])
      if (key.name !== 'beforeSlash') this.mirror(child, this.paths.child(alias, key));
  }

  /** Says that an object has a child, and gives the path of one. */
  someChild(path: Path): Path {
    const { make, paths } = this;
    const f = make.formula;
    const child = paths.child(path, make.texts.key(f.unknown(`${this.name}_some_key`, 'Text', path.term)));
    this.someChildren.add(child);
    f.demand(f.implies(make.is(this.at(path), 'object'), make.exists(this.at(child))));
    f.wish('tidy', f.not(make.is(this.at(child), 'object')));
    return child;
  }
}

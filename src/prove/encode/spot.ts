// A path, together with the node of some rules that governs it.

import type { RuleNode } from '../../rules/tree';
import type { Formula } from '../logic/formula';
import { type Term, textIn } from '../logic/terms';
import type { Path, Paths } from './paths';

export class Spot {
  private readonly children = new Map<Term, Spot>();

  constructor(
    private readonly formula: Formula,
    private readonly paths: Paths,
    readonly path: Path,
    /** Undefined where the rules have ended. */
    readonly node: RuleNode | undefined,
    /** Whether the keys really lead to that node: each unknown one is a plain key that nothing beside it names. */
    readonly isReached: Term = formula.true,
    readonly parent: Spot | undefined = undefined,
    /** The `$name` that its key was matched by. */
    readonly wildcard: string | undefined = undefined,
  ) {}

  /** An unknown key is taken to fall under the wildcard. */
  child(key: Term): Spot {
    const known = this.children.get(key);
    if (known) return known;
    const { formula: f, paths, node } = this;
    const name = textIn(key);
    const named = name === undefined ? undefined : node?.children.get(name);
    const wildcard = named ? undefined : node?.wildcard;
    const path = paths.child(this.path, key);
    const others =
      name === undefined ? Array.from(node?.children.keys() ?? [], (other) => f.not(f.equal(key, f.text(other)))) : [];
    const isReached = f.all([this.isReached, path.isPlain, ...others]);
    const spot = new Spot(f, paths, path, named ?? wildcard?.node, isReached, this, wildcard?.name);
    this.children.set(key, spot);
    return spot;
  }

  named(key: string): Spot {
    return this.child(this.formula.text(key));
  }

  descend(keys: readonly Term[]): Spot {
    return keys.reduce<Spot>((spot, key) => spot.child(key), this);
  }

  /** The key that a `$name` stands for. The innermost of that name wins. */
  capture(name: string): Term | undefined {
    return this.wildcard === name ? this.path.key : this.parent?.capture(name);
  }
}

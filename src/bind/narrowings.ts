// A narrowing never widens. Where it gives a property other methods, an inherited rule that calls them is bound again
// with the ones that it had before, and all of its readings must hold.

import type { Method } from '../resolve/shape';
import type { Expr } from '../rules/expression';
import type { FunctionDeclaration } from '../syntax/tree';

export class Narrowings {
  private rule: FunctionDeclaration | undefined = undefined;
  /** The narrowings of this `order` and above are undone in the current reading. */
  private undoneFrom = Infinity;
  /** The orders of those that the rule's calls have met. */
  private met: Set<number> | undefined = undefined;

  /** The rule with its methods as they are now, and then as they were before each narrowing that it meets. */
  readings(rule: FunctionDeclaration, bind: () => Expr): Expr[] {
    this.start(rule);
    const readings = [bind()];
    for (const order of this.met ?? []) {
      this.undoneFrom = order;
      readings.push(bind());
    }
    this.start(undefined);
    return readings;
  }

  /** What a method stands for in the current reading. */
  meaningOf(method: Method): readonly Method[] {
    const { rule } = this;
    const displaced = method.displaced?.filter(({ rules }) => rule && rules.has(rule)) ?? [];
    for (const { order } of displaced) this.met = (this.met ?? new Set<number>()).add(order);
    const undone = displaced.find(({ order }) => order >= this.undoneFrom);
    return undone ? undone.methods.flatMap((earlier) => this.meaningOf(earlier)) : [method];
  }

  private start(rule: FunctionDeclaration | undefined): void {
    this.rule = rule;
    this.undoneFrom = Infinity;
    this.met = undefined;
  }
}

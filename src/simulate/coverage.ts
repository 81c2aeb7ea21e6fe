import { contains, fileAndLine, quote, type Span } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import { eachNode, RULE_KINDS } from '../rules/tree';
import { someWithin } from '../rules/walk';
import { leafConditions, type Ran, ranWithin } from './conditions';
import { outcomeOf } from './evaluate';
import type { Request, Visit } from './request';
import type { Ruleset } from './ruleset';

interface Seen {
  readonly span: Span;
  wasTrue: boolean;
  wasFalse: boolean;
}

export interface Mark extends Readonly<Seen> {
  /** What has not been seen, in words. */
  readonly gap: string | undefined;
}

function gapOf({ wasTrue, wasFalse }: Seen): string | undefined {
  if (wasTrue && wasFalse) return undefined;
  return `was never ${wasTrue ? 'false' : wasFalse ? 'true' : 'true or false'}`;
}

const keyOf = ({ source, start, end }: Span): string => `${start} ${end} ${source.name}`;

/** Which written conditions have been seen true, and which false. One in a function counts once for all its uses. */
export class Coverage {
  private readonly conditions = new Map<string, Seen>();

  /** A rule made only of shared functions has no condition of its own that would show it was never tried. */
  private readonly neverRan = new Set<Span>();

  constructor(private readonly ruleset: Ruleset) {
    eachNode(ruleset.root, (node) => {
      for (const { written, origins } of RULE_KINDS.flatMap((kind) => node[kind] ?? [])) {
        const conditions = conditionsIn(written);
        for (const span of conditions) this.conditions.set(keyOf(span), { span, wasTrue: false, wasFalse: false });
        if (conditions.length > 0 && !conditions.some((span) => origins.some((origin) => contains(origin, span))))
          this.neverRan.add(origins[0]);
      }
    });
  }

  record(request: Request): void {
    for (const { rule, visit } of this.ruleset.trace(request).steps) {
      this.neverRan.delete(rule.origins[0]);
      this.mark({ expr: rule.written, outcome: outcomeOf(this.ruleset.evaluate(rule.written, visit)) }, visit);
    }
  }

  /** Each condition has two outcomes to be seen. */
  summary(): { seen: number; total: number; percent: number } {
    const total = 2 * this.conditions.size + this.neverRan.size;
    const seen = [...this.conditions.values()].reduce(
      (sum, { wasTrue, wasFalse }) => sum + Number(wasTrue) + Number(wasFalse),
      0,
    );
    return { seen, total, percent: total === 0 ? 100 : (100 * seen) / total };
  }

  /** Every condition, and every rule that never ran, in source order. */
  marks(): Mark[] {
    const conditions = Array.from(this.conditions.values(), (seen) => ({ ...seen, gap: gapOf(seen) }));
    const rules = Array.from(this.neverRan, (span) => ({ span, wasTrue: false, wasFalse: false, gap: 'never ran' }));
    return [...conditions, ...rules].sort(
      ({ span: a }, { span: b }) => a.source.name.localeCompare(b.source.name) || a.start - b.start,
    );
  }

  /** One line for each condition with an outcome not yet seen. */
  gaps(): string[] {
    return this.marks().flatMap(({ span, gap }) => (gap ? [`${fileAndLine(span)}: ${quote(span)} ${gap}`] : []));
  }

  private mark({ expr, outcome }: Ran, visit: Visit): void {
    const ran = ranWithin(expr, visit, this.ruleset);
    for (const part of ran) this.mark(part, visit);
    const seen = ran.length === 0 ? this.conditions.get(keyOf(expr.origin)) : undefined;
    if (seen && outcome === true) seen.wasTrue = true;
    if (seen && outcome === false) seen.wasFalse = true;
  }
}

function conditionsIn(expr: Expr): Span[] {
  return leafConditions(expr).flatMap((leaf) => (leaf.origin.implied || !dependsOnRequest(leaf) ? [] : [leaf.origin]));
}

/** No test could show a constant both ways. */
function dependsOnRequest(expr: Expr): boolean {
  return someWithin(expr, (part) => part.kind === 'variable');
}

// Answers a union's questions about whether its members' rules mean the same, by binding them where the union stands.

import type { Span } from '../diagnostics/source';
import { typeOfKey } from '../resolve/key-type';
import { ANY, type Field, fieldNames, type Shape } from '../resolve/shape';
import type { Comparer, Term } from '../resolve/term';
import type { Expr } from '../rules/expression';
import { RULE_KINDS, type RuleKind } from '../rules/tree';
import { sameEach } from './equality';
import type { Binder, Subject } from './frame';
import { bindIndex } from './indexes';
import { atChild } from './subject';

interface BindsTerms {
  bind(terms: readonly Term[], subject: Subject, span: Span): Expr[];
}

/** One of the types being compared, at the place that the comparison has reached. */
interface Side {
  readonly shape: Shape;
  readonly subject: Subject;
}

type KeyType = Pick<Field, 'shape' | 'names'>;

const FREE: KeyType = { shape: ANY, names: [] };

export class BoundComparer implements Comparer {
  constructor(
    private readonly terms: BindsTerms,
    private readonly binder: Binder,
    private readonly subject: Subject,
    private readonly span: Span,
  ) {}

  rules(kind: RuleKind, [first = [], ...others]: readonly (readonly Term[])[]): boolean {
    const { subject } = this;
    return others.every((other) => other === first || this.sameRule(kind, first, subject, other, subject));
  }

  types(key: string | undefined, [first = FREE, ...others]: readonly KeyType[]): boolean {
    const side = (type: KeyType): Side => this.descend(this.subject, key, type);
    return others.every((other) => this.sameType(side(first), side(other)));
  }

  private descend(subject: Subject, key: string | undefined, type: KeyType): Side {
    return { shape: type.shape, subject: atChild(subject, key, type, this.span) };
  }

  private sameType(a: Side, b: Side): boolean {
    this.binder.budget.spend(1, this.span);
    const keys = fieldNames([a.shape, b.shape]);
    if (keys.length !== a.shape.fields.size || keys.length !== b.shape.fields.size) return false;
    if (!RULE_KINDS.every((kind) => this.sameRule(kind, a.shape[kind], a.subject, b.shape[kind], b.subject)))
      return false;
    if (this.indexes(a) !== this.indexes(b)) return false;
    const below = ({ shape, subject }: Side, key: string | undefined): Side =>
      this.descend(subject, key, typeOfKey(shape, key).field ?? FREE);
    const hasWildcard = a.shape.wildcard ?? b.shape.wildcard;
    return (hasWildcard ? [...keys, undefined] : keys).every((key) => this.sameType(below(a, key), below(b, key)));
  }

  /** No validation is the same as `true`, but no access rule is not. */
  private sameRule(kind: RuleKind, a: readonly Term[], atA: Subject, b: readonly Term[], atB: Subject): boolean {
    if (kind !== 'validate' && (a.length === 0 || b.length === 0)) return a.length === b.length;
    const bound = (terms: readonly Term[], subject: Subject): Expr[] =>
      this.terms.bind(terms, { ...subject, kind }, this.span);
    const ours = bound(a, atA);
    for (const { size } of ours) this.binder.budget.spend(size, this.span);
    return sameEach(ours, bound(b, atB));
  }

  private indexes({ shape, subject }: Side): string {
    return JSON.stringify(
      shape.indexes.map(({ method, onParent }) => [onParent, bindIndex(method, subject, this.binder)]),
    );
  }
}

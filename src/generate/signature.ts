import { textOf } from '../diagnostics/source';
import type { Place, Placement } from '../resolve/place';
import type { Term } from '../resolve/term';
import type { RuleKind } from '../rules/tree';

/**
 * Schemas repeat themselves: one type in many fields, one condition on many paths. A signature is what a rule is made
 * from: the wildcards on the way to it, and its terms. Equal signatures are the same object, and compile alike unless
 * the expansion asks for something more, which `Emitter.particulars` counts.
 */
export class Signature<Known> {
  known: Known | undefined = undefined;
  private longer: Map<unknown, Signature<Known>> | undefined = undefined;

  /** One level down. Fixed keys are left out, so that the rules of different collections can match. */
  below({ captureNames, typeNames }: Place, wildcard: string | undefined): Signature<Known> {
    const level = this.and(wildcard);
    return captureNames.length + typeNames.length === 0 ? level : level.andEach(captureNames).andEach(typeNames);
  }

  /** Adds the methods of the rule to `seen`: a rule that is shared has had its text checked all the same. */
  rule(kind: RuleKind, placements: readonly Placement[], seen: Set<unknown>): Signature<Known> {
    let signature = this.and(kind);
    for (let position = 0, placement = placements[0]; placement; placement = placements[++position]) {
      const { shape, anchor } = placement;
      const terms = kind === 'validate' ? shape.validate : kind === 'read' ? shape.read : shape.write;
      if (terms.length > 0) signature = signature.and(anchor.signature).terms(terms, seen);
    }
    return signature;
  }

  private terms(terms: readonly Term[], seen: Set<unknown>): Signature<Known> {
    let signature = this.and(terms.length);
    for (let position = 0, term = terms[0]; term; term = terms[++position])
      signature = signature.and(term.kind).term(term, seen);
    return signature;
  }

  private term(term: Term, seen: Set<unknown>): Signature<Known> {
    switch (term.kind) {
      case 'all':
      case 'any':
      case 'not':
        return this.and(term.scope?.to).terms(term.terms, seen);
      case 'written':
        seen.add(term.method);
        return this.and(textOf(term.method));
      case 'is':
        return this.and(term.test);
      case 'has':
        return this.andEach(term.keys.map((key) => key.name));
      case 'equals':
        return this.and(term.value);
      case 'exists':
        return this.and(term.wanted);
      default:
        return this;
    }
  }

  private andEach(parts: readonly string[]): Signature<Known> {
    return parts.reduce((signature, part) => signature.and(part), this.and(parts.length));
  }

  private and(part: unknown): Signature<Known> {
    this.longer ??= new Map();
    let signature = this.longer.get(part);
    if (!signature) {
      signature = new Signature();
      this.longer.set(part, signature);
    }
    return signature;
  }
}

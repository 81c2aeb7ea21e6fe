import { RULE_KINDS } from '../rules/tree';
import { childrenOf, type SyntaxNode } from '../syntax/walk';
import { ANY, fieldsAndRest, type Rest, type Shape } from './shape';
import { isCompound, methodsIn, type Term } from './term';

/** Tells whether two types make the same demands, though they were spelt out in different places. */
export class Sameness {
  private readonly shapeIds = new Map<Shape, number>();
  private readonly ids = new Map<string, number>();

  shapes(shapes: readonly Shape[]): boolean {
    return new Set(shapes).size === 1 || new Set(shapes.map((shape) => this.shapeId(shape))).size <= 1;
  }

  /** An absent wildcard allows anything. */
  rests(rests: readonly (Rest | undefined)[]): boolean {
    return new Set(rests.map((rest) => this.spellRest(rest ?? { shape: ANY, names: [] }))).size <= 1;
  }

  terms(lists: readonly (readonly Term[])[]): boolean {
    return new Set(lists.map((terms) => this.spell(terms))).size <= 1;
  }

  private shapeId(shape: Shape): number {
    const known = this.shapeIds.get(shape);
    if (known !== undefined) return known;
    const { fields, rest } = shape;
    const text = JSON.stringify([
      RULE_KINDS.map((kind) => this.spell(shape[kind])),
      [...fields].map(([key, field]) => `${key}:${this.shapeId(field.shape)}`).sort(),
      rest && this.spellRest(rest),
      [...shape.methods.values()].flat().map(spellSyntax),
      shape.indexes.map(({ method }) => spellSyntax(method)),
    ]);
    const id = this.ids.get(text) ?? this.ids.size;
    this.ids.set(text, id);
    this.shapeIds.set(shape, id);
    return id;
  }

  private spellRest({ shape, names }: Pick<Rest, 'shape' | 'names'>): string {
    return JSON.stringify([this.shapeId(shape), names.filter((name) => mentions(shape, name))]);
  }

  private spell(terms: readonly Term[]): string {
    return terms
      .map((term) => this.spellTerm(term))
      .filter((text) => text !== '')
      .join();
  }

  private spellTerm(term: Term): string {
    if (isCompound(term)) {
      const { kind, scope } = term;
      const inner = this.spell(term.terms);
      if (scope?.to === 'type') {
        // The same text means the same only if the methods that it may call are the same.
        const methods = [...scope.shape.methods.values()].flat().map(spellSyntax);
        return methods.length > 0 && inner.includes('written') ? `${JSON.stringify(methods)}(${inner})` : inner;
      }
      const detail = scope?.to === 'child' ? scope.key : scope?.to === 'parent' ? scope.levels : '';
      return `${kind}${JSON.stringify([scope?.to, detail])}(${inner})`;
    }
    switch (term.kind) {
      case 'true':
        return '';
      case 'is':
        return term.test;
      case 'equals':
        return JSON.stringify(term.value);
      case 'has':
        return JSON.stringify(term.keys.map((key) => key.name).sort());
      case 'exists':
        return `exists ${term.wanted}`;
      case 'written':
        return `written ${term.guard?.name} ${spellSyntax(term.method.body)}`;
      default:
        return term.kind;
    }
  }
}

/** Whether any rule or method in a type uses a name, which then means something else if its wildcard is renamed. */
function mentions(shape: Shape, name: string): boolean {
  const uses = (node: SyntaxNode): boolean =>
    (node.kind === 'name' && node.name === name) || childrenOf(node).some(uses);
  const methods = [...RULE_KINDS.flatMap((kind) => methodsIn(shape[kind])), ...[...shape.methods.values()].flat()];
  return methods.some(uses) || fieldsAndRest(shape).some((part) => mentions(part.shape, name));
}

/** The same for code that differs only in layout, comments and older spellings. */
function spellSyntax(node: SyntaxNode): string {
  return `${node.kind}${JSON.stringify(ownText(node))}(${childrenOf(node).map(spellSyntax)})`;
}

function ownText(node: SyntaxNode): unknown {
  switch (node.kind) {
    case 'name':
      return node.name;
    case 'literal':
      return node.value;
    case 'pattern':
      return [node.body, node.flags];
    case 'member':
      return node.name.name;
    case 'lambda':
      return node.parameter.name;
    case 'function':
      return [node.name, ...node.parameters].map(({ name }) => name);
    default:
      return 'operator' in node ? node.operator : '';
  }
}

// Turns type expressions into shapes.

import { type Budget, MAX_DEPTH, tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault, type Fault, type Note } from '../diagnostics/problem';
import type { Reporter } from '../diagnostics/reporter';
import { quote, type Span } from '../diagnostics/source';
import { count } from '../diagnostics/wording';
import { KEY_RULES, keyFlaw, quoteKey } from '../rules/keys';
import type { FunctionDeclaration, Name, NamedType, TypeDeclaration, TypeExpression, TypeMember } from '../syntax/tree';
import { type Argument, ArgumentTable, type Environment } from './arguments';
import { type Definitions, type NamedTypeDeclaration, reportDuplicate } from './definitions';
import { exactUnion } from './exact-union/exact-union';
import { isTagged } from './exact-union/tags';
import { extend } from './extend';
import { looseUnion } from './firebase-bolt/loose-union';
import { promisesOfKeys, withInheritedPromises, withMemberPromises } from './promises';
import {
  BUILT_IN_TYPE_NAMES,
  BUILT_IN_TYPES,
  explicit,
  Kind,
  literalShape,
  NULL,
  OBJECT,
  type Shape,
  STRING,
  shapeOf,
  UNKNOWN,
} from './shape';
import type { Site } from './site';
import { isStandard, standardLibrary, standardType, typeUsedAt } from './standard';
import { within } from './term';
import { readBody } from './type-body';
import { withArguments } from './value-arguments';

const NONE: readonly Argument[] = [];
const NO_ARGUMENTS: Environment = new Map();

/** What other languages call Bolt's types. */
const FOREIGN_NAMES: ReadonlyMap<string, string> = new Map([
  ...['float', 'double', 'long', 'date', 'timestamp'].map((name) => [name, 'Number'] as const),
  ['int', 'Integer'],
  ['bool', 'Boolean'],
  ['text', 'String'],
]);

/** Each named type is worked out once for each list of arguments. */
export class TypeResolver {
  /** The type that each method seen so far belongs to. */
  readonly owners = new Map<FunctionDeclaration, Shape>();
  readonly promiseOwners = new Map<FunctionDeclaration, Shape>();
  readonly used = new Set<NamedTypeDeclaration>();
  private readonly arguments = new ArgumentTable();
  private readonly shapes = new Map<string, Shape>();
  private readonly optionals = new Map<Shape, Shape>();
  /** The declarations being resolved, outermost first. */
  private stack: { key: string; use: NamedType }[] = [];
  private depth = 0;
  private mapCount = 0;
  private siteCount = 0;

  constructor(
    private readonly definitions: Definitions,
    private readonly reporter: Reporter,
    private readonly budget: Budget,
  ) {}

  resolve(type: TypeExpression, environment: Environment = NO_ARGUMENTS): Shape {
    this.stack = [];
    this.depth = 0;
    return this.shape(type, environment);
  }

  /** The shape of a type expression anywhere in the source, with nothing known about the type parameters around it. */
  peek(type: TypeExpression, parameters: readonly Name[]): Shape {
    const environment = new Map(parameters.map(({ name }) => [name, this.arguments.unknown(type)]));
    return this.reporter.attempt(() => this.resolve(type, environment)) ?? UNKNOWN;
  }

  /** Whether a program can use this name as a type. */
  isKnown(name: string): boolean {
    return this.definitions.types.has(name) || BUILT_IN_TYPES.has(name) || standardType(name) !== undefined;
  }

  /** Resolves a declaration for its faults alone, with nothing known about its arguments. */
  examine(declaration: NamedTypeDeclaration): Shape {
    const { name, parameters } = declaration;
    const use: NamedType = {
      kind: 'named-type',
      source: name.source,
      start: name.start,
      end: name.end,
      name,
      args: [],
    };
    this.stack = [];
    this.depth = 0;
    return this.declared(
      declaration,
      parameters.map(() => this.arguments.unknown(use)),
      use,
    );
  }

  private shape(type: TypeExpression, environment: Environment): Shape {
    if (++this.depth > MAX_DEPTH) throw new FatalFault(this.runaway(type));
    this.budget.spend(1, type);
    const shape = this.build(type, environment);
    this.depth--;
    if (shape.depth > MAX_DEPTH) throw new FatalFault(tooDeeplyNested(type));
    this.budget.afford(shape.size, type);
    return shape;
  }

  private build(type: TypeExpression, environment: Environment): Shape {
    switch (type.kind) {
      case 'named-type':
        return this.named(type, environment);
      case 'literal-type':
        return literalShape(type.value);
      case 'type-group':
        return this.shape(type.inner, environment);
      case 'collection-type':
        return this.map(undefined, this.arguments.bind(type.element, environment), type);
      case 'inline-type':
        return explicit(this.object(type.base ? [type.base] : [], type.body.members, 'this type', type, environment));
      case 'union-type': {
        const members = type.members.map((member) => this.shape(member, environment));
        const only = members.length === 2 && members[1] === NULL ? members[0] : undefined;
        if (only && only.validate.length > 0) return this.optional(only, type);
        const site = this.site(type);
        return this.union(members, isTagged(members, site) ? exactUnion : looseUnion, site);
      }
    }
  }

  private union(members: readonly Shape[], unite: typeof exactUnion, site: Site): Shape {
    return withMemberPromises(unite(members, site), members, site);
  }

  /** `T | Null` is by far the most common union. */
  private optional(shape: Shape, span: Span): Shape {
    const union = this.optionals.get(shape) ?? this.union([shape, NULL], looseUnion, this.site(span));
    this.optionals.set(shape, union);
    return union;
  }

  private argument(argument: Argument): Shape {
    argument.shape ??= this.shape(argument.type, argument.environment);
    return argument.shape;
  }

  private named(type: NamedType, environment: Environment): Shape {
    const { name } = type.name;
    const parameter = environment.get(name);
    if (parameter) return this.takes(type, 0) ? this.argument(parameter) : UNKNOWN;
    const args = type.args.length === 0 ? NONE : this.arguments.bindAll(type.args, environment);
    const declaration = name === 'Map' || isStandard(type) ? undefined : this.definitions.types.get(name);
    if (declaration)
      return this.takes(type, declaration.parameters.length) ? this.declared(declaration, args, type) : UNKNOWN;

    const builtIn = name === 'null' ? NULL : BUILT_IN_TYPES.get(name);
    if (builtIn) return this.takes(type, 0) ? builtIn : UNKNOWN;
    const first = args[0];
    const second = args[1];
    if (name === 'Map') return this.takes(type, 2) && second ? this.map(first, second, type) : UNKNOWN;
    const standard = name === 'OneOf' || this.definitions.broken.has(name) ? undefined : standardType(name);
    if (standard) return this.standard(standard, args, type);
    const shapes = args.map(this.argument, this);
    if (name === 'OneOf')
      return args.length > 0 || this.takes(type, 2) ? this.union(shapes, exactUnion, this.site(type)) : UNKNOWN;
    if (!this.definitions.broken.has(name)) this.unknown(type, environment);
    return UNKNOWN;
  }

  /** Each use is a type of its own, so that explanations point at it. */
  private standard(declaration: TypeDeclaration, args: readonly Argument[], use: NamedType): Shape {
    const parameters = declaration.parameters.map(({ name }) => name);
    if (!this.takes(use, parameters.length, parameters)) return UNKNOWN;
    const environment = new Map(args.map((argument, position) => [parameters[position] ?? '', argument]));
    const { bases, body } = typeUsedAt(declaration, use, (name) => use.args[parameters.indexOf(name)]);
    return this.object(bases, body?.members ?? [], quote(use), use, environment);
  }

  private declared(declaration: NamedTypeDeclaration, args: readonly Argument[], use: NamedType): Shape {
    const { name } = declaration.name;
    const key = args.length === 0 ? name : `${name}<${args.map((arg) => arg.id)}>`;
    return this.shapes.get(key) ?? this.instantiate(declaration, args, use, key);
  }

  private instantiate(
    declaration: NamedTypeDeclaration,
    args: readonly Argument[],
    use: NamedType,
    key: string,
  ): Shape {
    const { name, parameters } = declaration;
    if (this.stack.some((entry) => entry.key === key)) {
      this.reporter.error(recursionFault(use));
      return UNKNOWN;
    }
    this.used.add(declaration);
    const environment = new Map<string, Argument>();
    parameters.forEach((parameter, position) => {
      const first = parameters.find((other) => other.name === parameter.name);
      if (first && first !== parameter) reportDuplicate(parameter, first, this.reporter);
      environment.set(parameter.name, args[position] ?? this.arguments.unknown(use));
    });
    this.stack.push({ key, use });
    const shape =
      declaration.kind === 'alias'
        ? this.shape(declaration.type, environment)
        : this.object(declaration.bases, declaration.body?.members ?? [], `\`${name.name}\``, name, environment);
    this.stack.pop();
    this.shapes.set(key, shape);
    return shape;
  }

  private object(
    baseTypes: readonly TypeExpression[],
    members: readonly TypeMember[],
    title: string,
    span: Span,
    environment: Environment,
  ): Shape {
    const bases = baseTypes.map((type) => ({ shape: this.shape(type, environment), span: type }));
    const filledIn = environment.size > 0 ? members.map((member) => withArguments(member, environment)) : members;
    const own = readBody(filledIn, title, span, (type) => this.shape(type, environment), this.reporter);
    const isNullable =
      bases.length > 0 && bases.every((base) => base.shape.isNullable && this.passesOnNull(base.span, environment));
    const shape = extend(bases, own, isNullable, this.site(span), this.reporter);
    for (const method of own.methods) if (!this.owners.has(method)) this.owners.set(method, shape);
    for (const promise of own.promises) this.promiseOwners.set(promise, shape);
    const parts = [...bases.map((base) => base.shape), own.shape];
    if (parts.every(({ promises }) => promises.length === 0)) return shape;
    const overridden = own.properties
      .filter(({ isOverride }) => isOverride)
      .map(({ key }) => (key.isWildcard ? undefined : key.name));
    return withInheritedPromises(shape, parts, overridden, this.site(span));
  }

  /** In firebase-bolt a type does not become optional by extending a parameter, whatever is passed for it. */
  private passesOnNull(base: TypeExpression, environment: Environment): boolean {
    const isParameter = (type: TypeExpression): boolean =>
      type.kind === 'named-type' && environment.has(type.name.name);
    if (base.kind !== 'union-type' || !base.members.some(isParameter)) return !isParameter(base);
    return base.members.some((member) => !isParameter(member) && this.shape(member, environment).isNullable);
  }

  /** Maps are numbered in firebase-bolt's order, since programs refer to their wildcards as `$key1`, `$key2`... */
  private map(keyType: Argument | undefined, valueType: Argument, span: Span): Shape {
    const key = `Map<${keyType?.id ?? this.arguments.stringId},${valueType.id}>`;
    const known = this.shapes.get(key);
    if (known) return known;
    const label = `$key${++this.mapCount}`;
    const keys = keyType ? this.keyShape(keyType) : STRING;
    const values = this.argument(valueType);
    const keyTerms = keys === STRING ? [] : [within({ to: 'key' }, keys.validate)];
    const entry = keyTerms.length > 0 ? shapeOf({ validate: [...keyTerms, ...values.validate] }, values) : values;
    const wildcard = { shape: entry, span, names: [label], label, isClosed: false, closers: [] };
    const promises = promisesOfKeys({ fields: OBJECT.fields, wildcard });
    const shape = shapeOf({ wildcard, promises, isNullable: true }, OBJECT);
    this.shapes.set(key, shape);
    return shape;
  }

  private keyShape(keyType: Argument): Shape {
    const shape = this.argument(keyType);
    if (shape.isPartial) return STRING;
    const site = this.site(keyType.type);
    if (shape.kinds !== Kind.string) {
      const help = 'Keys are always strings. Use `String`, a type that extends it, or string literals.';
      site.error({ code: 'invalid-map-key', message: `${quote(keyType.type)} cannot be the key of a map.`, help });
      return STRING;
    }
    if (shape.read.length + shape.write.length + shape.indexes.length + shape.promises.length > 0) {
      const message = `Only the validation of ${quote(keyType.type)} applies to a key, so its other rules have no effect here.`;
      site.warning({ code: 'ignored-method', message, help: "Put them on the map's value type or on its path." });
    }
    for (const key of (shape.literals ?? []).map(String)) {
      const flaw = keyFlaw(key);
      if (flaw) site.error({ code: 'invalid-key', message: `The key ${quoteKey(key)} ${flaw}.`, help: KEY_RULES });
    }
    return shape;
  }

  private takes(type: NamedType, wanted: number, examples = ['String', 'Number', 'Boolean', '...']): boolean {
    if (type.args.length === wanted) return true;
    const { name } = type.name;
    const example = wanted === 0 ? name : `${name}<${examples.slice(0, wanted).join(', ')}>`;
    const message = `\`${name}\` takes ${count(wanted, 'type argument')}, but is given ${type.args.length}.`;
    this.site(type).error({ code: 'type-arguments', message, help: `Write it like \`${example}\`.` });
    return false;
  }

  private unknown({ name: span }: NamedType, environment: Environment): void {
    const { name } = span;
    const { types } = this.definitions;
    const known = (function* (): Iterable<string> {
      yield* [...environment.keys(), ...BUILT_IN_TYPE_NAMES];
      yield* types.keys();
      yield* standardLibrary().definitions.types.keys();
    })();
    if (this.definitions.values.get(name)?.kind === 'constant') {
      const help = 'A constant can only be the argument for a parameter that the type uses as a value, in its rules.';
      this.site(span).error({ code: 'unknown-type', message: `\`${name}\` is a constant, not a type.`, help });
      return;
    }
    const equivalent = FOREIGN_NAMES.get(name.toLowerCase());
    const collection = /^(array|list|set)$/i.test(name) ? 'Write a collection as `T[]`.' : undefined;
    const otherwise =
      collection ??
      (equivalent ? `Use \`${equivalent}\`.` : `Define it, as in \`type ${name} { ... }\`, or import its file.`);
    this.site(span).error({
      code: 'unknown-type',
      message: `There is no type called \`${name}\`.`,
      ...this.reporter.suggest(name, known, otherwise),
    });
  }

  /** A generic that passes ever larger arguments to itself never repeats exactly, but is recursive all the same. */
  private runaway(type: TypeExpression): Fault {
    const repeated = this.stack.findLast(
      ({ use }, position) => this.stack.findIndex((entry) => entry.use === use) < position,
    );
    return repeated ? recursionFault(repeated.use) : tooDeeplyNested(type);
  }

  private site(span: Span): Site {
    const notes = (): Note[] =>
      this.stack
        .filter(({ use }) => use.args.length > 0)
        .slice(-3)
        .reverse()
        .map(({ use }) => ({ message: `in \`${use.name.name}\`, used here`, span: use }));
    return {
      span,
      order: this.siteCount++,
      error: (fault) => this.reporter.error({ ...fault, span, notes: notes() }),
      warning: (fault) => this.reporter.warning({ span, ...fault, notes: [...(fault.notes ?? []), ...notes()] }),
      problem: (severity, fault) => ({ ...fault, severity, span, notes: notes() }),
      spend: (steps) => this.budget.spend(steps, span),
    };
  }
}

function recursionFault(use: NamedType): Fault {
  return {
    code: 'recursion',
    span: use,
    message: `\`${use.name.name}\` contains itself, and Firebase rules cannot describe data of unlimited depth.`,
    help: 'Store the items in one flat collection and link them by key, or use `Any` for the deeper levels.',
  };
}

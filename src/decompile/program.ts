// Builds the syntax tree of a Bolt program from a rule tree, with each comment attached to its node.

import type { Span } from '../diagnostics/source';
import type { Preamble, Preambles } from '../format/comments';
import { printTree } from '../format/layout';
import { isSafeCaptureName } from '../format/spelling';
import { standardLibrary } from '../resolve/standard';
import { type Expr, isLiteral, isVariable, logical } from '../rules/expression';
import { entriesOf, type RuleNode, someNode } from '../rules/tree';
import { someWithin } from '../rules/walk';
import type {
  BoltFile,
  Expression,
  FunctionDeclaration,
  Key,
  PathStatement,
  Statement,
  TypeDeclaration,
  TypeExpression,
} from '../syntax/tree';
import { walk } from '../syntax/walk';
import { shareAccess } from './access-types';
import { shareFields } from './base-types';
import { childOf, type Setting, toBolt } from './bolt-expression';
import { CommentIndex } from './comment-index';
import { type Facts, factsOf, isRecord, withPlainPresence } from './facts';
import { extractFunctions, type Site } from './functions';
import { genericFor } from './generic-types';
import * as build from './nodes';
import { polish } from './polish';
import { compact } from './rewrite';
import { nameByMeaning } from './scalar-types';
import { tidy } from './tidy';
import { TypeNames } from './type-names';
import { writeMethods } from './write-aliases';

export interface Draft {
  readonly file: BoltFile;
  readonly preambles: Preambles;
  /** The comments that belong to the whole file. */
  readonly opening: readonly string[];
  readonly closing: readonly string[];
}

export interface Rules {
  readonly root: RuleNode;
  /** The tree as it was read, which the comments are placed by. */
  readonly original: RuleNode;
  readonly comments: readonly Span[];
}

/** A plain draft has no functions and none of the built-in definitions. */
export function draftProgram(rules: Rules, isPlain: boolean): Draft {
  // Whether a type deserves a name is known only once all have been seen.
  const survey = new ProgramBuilder(rules, isPlain, new Map());
  if (!isPlain) survey.statements();
  return new ProgramBuilder(rules, isPlain, survey.typeCounts).draft();
}

/** In characters. A shorter union is easier to read than to look up. */
const SHORTEST_ALIAS = 32;

/** A node with the way to it. */
interface Position {
  readonly node: RuleNode;
  readonly path: readonly string[];
  readonly captures: ReadonlyMap<string, string>;
  /** A rule further up may grant access. */
  readonly isBelowGrant: boolean;
}

/** What a path statement holds. */
interface Contents {
  readonly type: TypeExpression | undefined;
  readonly methods: readonly FunctionDeclaration[];
  readonly nested: readonly PathStatement[];
}

/** Validation goes into types where it describes an object; access rules and wildcards go into path statements. */
class ProgramBuilder {
  private readonly comments: CommentIndex;
  private readonly preambles = new Map<Span, Preamble>();
  private readonly names = new TypeNames();
  private readonly types: Statement[] = [];
  private readonly sites = new Map<Span, Site>();
  private readonly root: RuleNode;
  private readonly hasLengthField: boolean;
  /** How often each narrowed type or union was met, by its text. */
  readonly typeCounts = new Map<string, number>();

  constructor(
    { root, original, comments }: Rules,
    private readonly isPlain: boolean,
    private readonly surveyed: ReadonlyMap<string, number>,
  ) {
    this.root = root;
    this.comments = new CommentIndex(original, comments);
    this.hasLengthField = someNode(root, declaresLength);
  }

  draft(): Draft {
    const opening = this.comments.take(this.root.origin);
    const statements = this.statements();
    const functions = this.functions(statements);
    const shared = this.isPlain
      ? statements
      : shareFields(shareAccess(statements, this.names, this.preambles), this.names, this.preambles);
    const file = build.file([...shared, ...functions]);
    return { file, preambles: this.preambles, opening, closing: this.comments.takeRest() };
  }

  statements(): Statement[] {
    const { type, methods, nested } = this.contents(
      { node: this.root, path: [], captures: new Map(), isBelowGrant: false },
      false,
    );
    const hasOwn = type !== undefined || methods.length > 0;
    const own = hasOwn ? methods : ['read', 'write'].map((name) => build.method(name, build.literal(false)));
    const rootStatement = hasOwn || nested.length === 0 ? [build.path([], type, own)] : [];
    return [...rootStatement, ...nested, ...this.types];
  }

  private functions(statements: readonly Statement[]): Statement[] {
    const rules: Site[] = [];
    const taken = new Set(['prior', 'key', ...standardLibrary().definitions.values.keys()]);
    for (const statement of statements)
      walk(statement, (node) => {
        const site = this.sites.get(node);
        if (site) rules.push(site);
        if (node.kind === 'path') for (const key of node.segments) if (key.isWildcard) taken.add(key.name);
      });
    const functions = this.isPlain ? [] : extractFunctions(rules, this.preambles, taken);
    for (const site of [...rules, ...functions]) polish(site, this.preambles);
    return functions.map(({ declaration }) => this.attach(declaration, [], true));
  }

  private rule(at: Position, name: string, body: Expression, comments: readonly string[]): FunctionDeclaration {
    const declaration = build.method(name, body);
    this.sites.set(declaration, { declaration, places: new Set([{ rule: name, path: at.path }]) });
    return this.attach(declaration, comments);
  }

  private factsOf(node: RuleNode): Facts {
    return factsOf(node, !this.isPlain);
  }

  private setting({ node, path, captures }: Position, isRead: boolean): Setting {
    const annotate: Setting['annotate'] = (condition, sources) => {
      // A chain may be merged into the one around it, and would lose its comments.
      const comments = condition.kind === 'logical' ? [] : this.comments.take(...sources.map(({ origin }) => origin));
      return comments.length > 0 ? this.attach(condition, comments) : condition;
    };
    const { hasLengthField } = this;
    return {
      isRead,
      depth: path.length,
      captures,
      hasLengthField,
      hasOwnLengthField: declaresLength(node),
      usesStandard: !this.isPlain,
      annotate,
    };
  }

  private attach<Node extends Span>(node: Node, comments: readonly string[], hasBlankLine = false): Node {
    this.preambles.set(node, { comments, hasBlankLine });
    return node;
  }

  /** `isTyped`: a type further up already holds this node's validation. */
  private contents(at: Position, isTyped: boolean): Contents {
    const { node } = at;
    const facts = this.factsOf(node);
    const record = isRecord(facts);
    const { type, validation } = isTyped
      ? { type: undefined, validation: [] }
      : record
        ? { type: this.record(at, facts), validation: [] }
        : this.narrowed(at, facts);
    const methods = [...validation, ...this.accessRules(at)];
    const nested = entriesOf(node).flatMap(([key, child]) => {
      const isWildcard = key.startsWith('$');
      if (isWildcard && facts.isSealed) return [];
      return this.statement(
        below(at, key, child),
        isWildcard ? isMap(node, facts) : record,
        !isWildcard && node.wildcard !== undefined,
      );
    });
    return { type, methods, nested };
  }

  private accessRules(at: Position): FunctionDeclaration[] {
    const { indexes, indexOrigin } = at.node;
    const rules = (['read', 'write'] as const).flatMap((kind) => {
      const rule = at.node[kind];
      if (!rule) return [];
      const expression = tidy(kind, rule.expression);
      if (isLiteral(expression, false) && !this.comments.has(rule.origins[0]) && !isDenialTelling(at)) return [];
      const methods = kind === 'read' ? [{ name: kind, body: expression }] : writeMethods(expression);
      const bodies = methods.map(({ name, body }) => ({ name, body: toBolt(body, this.setting(at, kind === 'read')) }));
      return bodies.map(({ name, body }) => this.rule(at, name, body, this.comments.takeAll(rule.origins[0])));
    });
    const index = build.method('index', build.list(indexes.map(build.literal)));
    return indexes.length > 0 ? [...rules, this.attach(index, this.comments.take(indexOrigin))] : rules;
  }

  private statement(at: Position, isTyped: boolean, hidesWildcard: boolean): PathStatement[] {
    const heading = this.comments.take(at.node.origin);
    const { type, methods, nested } = this.contents(at, isTyped);
    const comments = [...heading, ...this.comments.takeAll(at.node.validate?.origins[0])];
    const [only, another] = nested;
    // Beside a wildcard, a child needs a statement of its own even if that says nothing.
    const saysNothing = !type && methods.length === 0 && (isTyped || !hidesWildcard);
    if (saysNothing && !only && comments.length === 0) return [];
    if (saysNothing && only && !another) {
      const joined = { ...only, segments: [segment(at), ...only.segments] };
      return [this.attach(joined, [...comments, ...(this.preambles.get(only)?.comments ?? [])], true)];
    }
    return [this.attach(build.path([segment(at)], type, [...methods, ...nested]), comments, true)];
  }

  /** The type of a node that is not a record, without its other conditions. Undefined if any value will do. */
  private base(at: Position, facts: Facts): TypeExpression | undefined {
    const { wildcard } = at.node;
    if (wildcard && isMap(at.node, facts))
      return build.collection(this.fullType(below(at, wildcard.name, wildcard.node)));
    return facts.scalar ?? (facts.isObject ? build.namedType('Object') : undefined);
  }

  private fullType(at: Position): TypeExpression {
    const facts = this.factsOf(at.node);
    if (isRecord(facts)) return this.record(at, facts);
    const { type = build.namedType('Any'), validation } = this.narrowed(at, facts);
    return validation.length > 0 ? build.refined(type, validation) : type;
  }

  /** The type and other conditions of a node that is not a record. If they recur, they are one named type. */
  private narrowed(
    at: Position,
    facts: Facts,
  ): { type: TypeExpression | undefined; validation: FunctionDeclaration[] } {
    const type = this.base(at, facts);
    const validation = this.validation(at, facts.others);
    const [method] = validation;
    if (this.isPlain || (!method && type?.kind !== 'union-type')) return { type, validation };
    const generic = method && this.generic(type, method);
    if (generic) return { type: generic, validation: [] };
    const declare = (name: string): Statement =>
      type && !method ? build.alias(name, type) : build.type(name, type ? [type] : [], validation);
    const text = printTree(build.file([declare('_')]), this.preambles);
    const recurs = this.recurs(text);
    const preferred = method && nameByMeaning(type ?? build.namedType('Any'), compact(method.body));
    if (!recurs || text.length < SHORTEST_ALIAS) return { type, validation };
    const { name, isNew } = this.names.nameFor(text, at.path, preferred);
    if (isNew) this.types.push(this.attach(declare(name), [], true));
    return { type: build.namedType(name), validation: [] };
  }

  /** Counts a use of the type, and tells whether the survey met it more than once. */
  private recurs(text: string): boolean {
    this.typeCounts.set(text, (this.typeCounts.get(text) ?? 0) + 1);
    return (this.surveyed.get(text) ?? 0) >= 2;
  }

  private generic(base: TypeExpression | undefined, method: FunctionDeclaration): TypeExpression | undefined {
    const hasComments = [method, method.body].some((node) => this.preambles.get(node)?.comments.length);
    const generic = hasComments ? undefined : genericFor(base, method.body);
    if (!generic || !this.recurs(generic.name)) return undefined;
    const { name, isNew } = this.names.nameFor(generic.name, [], generic.name);
    if (isNew) this.types.push(this.attach(generic.declare(name), [], true));
    return build.namedType(name, generic.args);
  }

  private record(at: Position, facts: Facts): TypeExpression {
    const { node } = at;
    const keys = [...new Set([...node.children.keys(), ...facts.required])];
    const properties = keys.map((key) => {
      const child = node.children.get(key);
      // The heading of a section stays with its access rules.
      const heading = child && !someNode(child, ({ read, write }) => Boolean(read ?? write)) ? child.origin : undefined;
      const comments = this.comments.take(heading, child?.validate?.origins[0]);
      const type = child ? this.fullType(below(at, key, child)) : build.namedType('Any');
      const property = build.property(
        build.propertyKey(key),
        !facts.required.includes(key),
        type,
        facts.readonly.includes(key),
      );
      return this.attach(property, [...comments, ...this.comments.takeAll(child?.validate?.origins[0])]);
    });
    // A map is optional in Bolt, so a required one needs a condition.
    const requiredMaps = keys.filter((key) => {
      const child = node.children.get(key);
      return child !== undefined && facts.required.includes(key) && isMap(child, this.factsOf(child));
    });
    const rest = facts.isSealed ? [] : [build.property(build.capture('other'), false, build.namedType('Any'))];
    const seal = facts.isSealed ? node.wildcard?.node : undefined;
    const ofSeal = this.comments.take(seal?.origin, seal?.validate?.origins[0]);
    const validation = this.validation(at, facts.others, requiredMaps).map((method) =>
      this.attach(method, this.preambles.get(method)?.comments ?? [], true),
    );
    const bases = facts.isObject ? [] : [build.namedType('Any')];
    const declare = (name: string): TypeDeclaration => build.type(name, bases, [...properties, ...rest, ...validation]);
    const unnamed = printTree(build.file([this.attach(declare('_'), ofSeal)]), this.preambles);
    const { name, isNew } = this.names.nameFor(unnamed, at.path);
    if (isNew)
      this.types.push(
        this.attach(declare(name), [...this.comments.takeAll(node.validate?.origins[0]), ...ofSeal], true),
      );
    return build.namedType(name);
  }

  private validation(
    at: Position,
    conditions: readonly Expr[],
    present: readonly string[] = [],
  ): FunctionDeclaration[] {
    const setting = this.setting(at, false);
    const tests = [
      ...present.map((key) => build.binary('!=', childOf(build.name('this'), key), build.literal(null))),
      ...(conditions.length > 0
        ? [toBolt(logical('&&', conditions.map(withPlainPresence), at.node.origin), setting)]
        : []),
    ];
    if (tests.length === 0) return [];
    return [this.rule(at, 'validate', build.logical('&&', tests), this.comments.takeAll(at.node.validate?.origins[0]))];
  }
}

/** A rule `false` does nothing. It is kept where it is all that is said of a place, or is meant to take back a grant. */
function isDenialTelling({ node, path, isBelowGrant }: Position): boolean {
  return isBelowGrant || (path.length > 0 && !someNode(node, grants));
}

function grants({ read, write }: RuleNode): boolean {
  return [read, write].some((rule) => rule && !isLiteral(rule.expression, false));
}

function declaresLength(node: RuleNode): boolean {
  return node.children.has('length') || factsOf(node, false).required.includes('length');
}

/** Whether `T[]` says it: an object of nothing but entries whose validation does not need their key. */
function isMap({ wildcard, children }: RuleNode, facts: Facts): boolean {
  if (!wildcard || !facts.isObject || isRecord(facts) || children.size > 0) return false;
  return !someNode(
    wildcard.node,
    ({ validate }) =>
      validate !== undefined && someWithin(validate.expression, (part) => isVariable(part, wildcard.name)),
  );
}

function below(above: Position, key: string, node: RuleNode): Position {
  const { path, captures } = above;
  const isBelowGrant = above.isBelowGrant || grants(above.node);
  if (!key.startsWith('$')) return { node, path: [...path, key], captures, isBelowGrant };
  const bare = key.slice(1).replace(/\W/g, '_');
  // A name that is used again further down hides the first in JSON, but is an error in Bolt.
  const isRepeat = path.includes(key) || [...captures.values()].some((name) => name.replace('$', '') === bare);
  const name = isRepeat ? `${bare}_${path.length + 1}` : bare;
  return {
    node,
    path: [...path, key],
    isBelowGrant,
    captures: new Map(captures).set(key, isSafeCaptureName(name) ? name : `$${name}`),
  };
}

function segment({ path, captures }: Position): Key {
  const key = path.at(-1) ?? '';
  return key.startsWith('$') ? build.capture(captures.get(key) ?? key) : build.segment(key);
}

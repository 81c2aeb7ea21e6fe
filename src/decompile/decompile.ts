import { FatalFault } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { Source, type Span } from '../diagnostics/source';
import { format } from '../format/format';
import { isSafeCaptureName } from '../format/spelling';
import { compileProgram } from '../generate/compile-program';
import { type Expr, isVariable, someWithin } from '../rules/expression';
import { PRECEDENCE } from '../rules/precedence';
import { isIdentifier, printLiteral } from '../rules/print-expression';
import { entriesOf, type RuleNode, someNode } from '../rules/tree';
import { accessor, type Setting, toBolt } from './bolt-expression';
import { CommentIndex } from './comment-index';
import { type Facts, factsOf, isRecord } from './facts';
import { TypeNames } from './type-names';
import { writeMethods } from './write-aliases';

/** Bolt that compiles back to the same decisions. Throws a FatalFault if there is none. */
export function decompile(root: RuleNode, comments: readonly Span[]): string {
  const draft = new Decompiler(root, comments).program();
  const { problems } = compileProgram([{ name: '<decompiled>', content: draft }], { read: () => undefined });
  const error = problems.find(({ severity }) => severity === 'error');
  if (!error) return format(new Source('<decompiled>', draft), new Reporter()) ?? draft;
  const span = root.origin.source.span(root.origin.start);
  throw new FatalFault({
    code: error.code,
    span,
    message: `These rules have no form in Bolt. ${error.message}`,
    help: error.help,
  });
}

/** A node with the way to it. */
interface Position {
  readonly node: RuleNode;
  readonly path: readonly string[];
  readonly captures: ReadonlyMap<string, string>;
}

/** Validation goes into types where it describes an object; access rules and wildcards go into path statements. */
class Decompiler {
  private readonly comments: CommentIndex;
  private readonly names = new TypeNames();
  private readonly types: string[] = [];
  private readonly hasLengthField: boolean;

  constructor(
    private readonly root: RuleNode,
    comments: readonly Span[],
  ) {
    this.comments = new CommentIndex(root, comments);
    this.hasLengthField = someNode(root, declaresLength);
  }

  program(): string {
    const at: Position = { node: this.root, path: [], captures: new Map() };
    const heading = this.comments.take(this.root.origin);
    const { type, methods, nested } = this.contents(at, false);
    const hasOwn = type !== '' || methods.length > 0;
    const rootStatement =
      hasOwn || nested.length === 0
        ? [`path /${type} {\n${methods.join('\n') || (type ? '' : 'read() { false }\nwrite() { false }')}\n}`]
        : [];
    return [heading, ...rootStatement, ...nested, ...this.types, this.comments.takeRest()].filter(Boolean).join('\n\n');
  }

  /** `isTyped`: a type further up already holds this node's validation. */
  private contents(at: Position, isTyped: boolean): { type: string; methods: string[]; nested: string[] } {
    const { node } = at;
    const facts = factsOf(node);
    const record = isRecord(facts);
    const type = isTyped ? 'Any' : record ? this.record(at, facts) : this.base(at, facts);
    const methods = [
      ...(isTyped || record ? [] : this.validation(at, facts.others)),
      ...(node.read ? [this.comments.take(node.read.origins[0]) + this.method('read', node.read.expression, at)] : []),
      ...(node.write
        ? writeMethods(node.write.expression).map(
            ({ name, body }) => this.comments.take(node.write?.origins[0]) + this.method(name, body, at),
          )
        : []),
      ...(node.indexes.length > 0
        ? [`${this.comments.take(node.indexOrigin)}index() { [${node.indexes.map(printLiteral).join(', ')}] }`]
        : []),
    ];
    const nested = entriesOf(node).flatMap(([key, child]) => {
      const isWildcard = key.startsWith('$');
      if (isWildcard && facts.isSealed) return [];
      return this.statement(
        below(at, key, child),
        isWildcard ? isMap(node, facts) : record,
        !isWildcard && node.wildcard !== undefined,
      );
    });
    return { type: type === 'Any' ? '' : ` is ${type}`, methods, nested };
  }

  private statement(at: Position, isTyped: boolean, hidesWildcard: boolean): string[] {
    const comment = this.comments.take(at.node.origin);
    const { type, methods, nested } = this.contents(at, isTyped);
    const ofValidation = this.comments.take(at.node.validate?.origins[0]);
    const heading = `${comment}${ofValidation}path /${segment(at)}`;
    const [only, another] = nested;
    // Beside a wildcard, a child needs a statement of its own even if that says nothing.
    const saysNothing = type === '' && methods.length === 0 && (isTyped || !hidesWildcard);
    if (saysNothing && !only) return comment + ofValidation === '' ? [] : [`${heading} {}`];
    if (saysNothing && only && !another)
      return [
        only.replace(
          /^((?:\/\/.*\n|\/\*[\s\S]*?\*\/\n)*)path /,
          (_, inner: string) => `${comment}${ofValidation}${inner}path /${segment(at)}`,
        ),
      ];
    return [`${heading}${type} {\n${[methods.join('\n'), ...nested].filter(Boolean).join('\n\n')}\n}`];
  }

  /** The type of a node that is not a record, without its other conditions. */
  private base(at: Position, facts: Facts): string {
    const { wildcard } = at.node;
    if (!wildcard || !isMap(at.node, facts)) return facts.scalar ?? (facts.isObject ? 'Object' : 'Any');
    const entry = this.fullType(below(at, wildcard.name, wildcard.node));
    return /^\w+(\[\])*$/.test(entry) ? `${entry}[]` : `(${entry})[]`;
  }

  private fullType(at: Position): string {
    const facts = factsOf(at.node);
    if (isRecord(facts)) return this.record(at, facts);
    const base = this.base(at, facts);
    const [validation] = this.validation(at, facts.others);
    return validation
      ? `${facts.scalar?.includes('|') ? `(${base})` : base} { ${validation.includes('\n') ? '\n' : ''}${validation} }`
      : base;
  }

  private record(at: Position, facts: Facts): string {
    const { node } = at;
    const properties = [...new Set([...node.children.keys(), ...facts.required])].map((key) => {
      const child = node.children.get(key);
      const isRequired = facts.required.includes(key);
      // The heading of a section stays with its access rules.
      const heading = child && !someNode(child, ({ read, write }) => Boolean(read ?? write)) ? child.origin : undefined;
      const comment = this.comments.take(heading, child?.validate?.origins[0]);
      const type = child ? this.fullType(below(at, key, child)) : 'Any';
      return {
        key,
        isRequired,
        isMap: child !== undefined && isMap(child, factsOf(child)),
        text: `${comment}${isIdentifier(key) ? key : printLiteral(key)}${isRequired ? '' : '?'}: ${type},`,
      };
    });
    // A map is optional in Bolt, so a required one needs a condition.
    const present = properties
      .filter((property) => property.isRequired && property.isMap)
      .map(({ key }) => `this${accessor(key)} != null`);
    const rest = facts.isSealed
      ? this.comments.take(node.wildcard?.node.origin, node.wildcard?.node.validate?.origins[0])
      : '{other}: Any,';
    const body = `${facts.isObject ? '' : ' extends Any'} {\n${[...properties.map(({ text }) => text), rest].join('\n')}\n\n${this.validation(at, facts.others, present).join('')}\n}`;
    const { name, isNew } = this.names.nameFor(body, at.path);
    if (isNew) this.types.push(`${this.comments.take(node.validate?.origins[0])}type ${name}${body}`);
    return name;
  }

  private validation(at: Position, conditions: readonly Expr[], leading: readonly string[] = []): string[] {
    if (conditions.length + leading.length === 0) return [];
    const setting = this.setting(at, false);
    const isChain = conditions.length + leading.length > 1;
    const body = [
      ...leading,
      ...conditions.map((condition) => toBolt(condition, setting, isChain ? PRECEDENCE['&&'] : 0)),
    ];
    return [`${this.comments.take(at.node.validate?.origins[0])}validate() { ${body.join(' && ')} }`];
  }

  private method(name: string, body: Expr, at: Position): string {
    return `${name}() { ${toBolt(body, this.setting(at, name === 'read'))} }`;
  }

  private setting({ node, path, captures }: Position, isRead: boolean): Setting {
    return {
      isRead,
      depth: path.length,
      captures,
      hasLengthField: this.hasLengthField,
      hasOwnLengthField: declaresLength(node),
    };
  }
}

function declaresLength(node: RuleNode): boolean {
  return node.children.has('length') || factsOf(node).required.includes('length');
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

function below({ path, captures }: Position, key: string, node: RuleNode): Position {
  if (!key.startsWith('$')) return { node, path: [...path, key], captures };
  const bare = key.slice(1).replace(/\W/g, '_');
  // A name that is used again further down hides the first in JSON, but is an error in Bolt.
  const isRepeat = path.includes(key) || [...captures.values()].some((name) => name.replace('$', '') === bare);
  const name = isRepeat ? `${bare}_${path.length + 1}` : bare;
  return {
    node,
    path: [...path, key],
    captures: new Map(captures).set(key, isSafeCaptureName(name) ? name : `$${name}`),
  };
}

function segment({ path, captures }: Position): string {
  const key = path.at(-1) ?? '';
  if (key.startsWith('$')) return `{${captures.get(key)}}`;
  return /^[\p{L}\w:@%+=~-]+$/u.test(key) ? key : `[${printLiteral(key)}]`;
}

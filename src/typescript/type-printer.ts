// Writes Bolt's type expressions as TypeScript's.

import { type Span, textOf } from '../diagnostics/source';
import type { Schema } from '../resolve/schema';
import { standardType } from '../resolve/standard';
import { isIdentifier } from '../rules/print-expression';
import { docComment } from '../syntax/doc-comment';
import type { Name, NamedType, Property, TypeExpression, TypeMember } from '../syntax/tree';

const BUILT_IN: ReadonlyMap<string, string> = new Map([
  ['String', 'string'],
  ['Number', 'number'],
  ['Boolean', 'boolean'],
  ['Null', 'null'],
  ['null', 'null'],
  ['Object', '{ [key: string]: unknown }'],
  ['Any', 'string | number | boolean | object'],
]);

const RESERVED = new Set(
  `any as await bigint boolean break case catch class const continue debugger default delete do else enum export
  extends false finally for function if implements import in infer instanceof interface keyof let never new null
  number object package private protected public readonly return static string super switch symbol this throw true
  try typeof undefined unique unknown var void while with yield`.split(/\s+/),
);

/** Written out only where they are used. Their `$` keeps them apart from the program's own names. */
export const HELPERS = {
  $OneOf: `type $KeysOf<T> = T extends object ? keyof T : never;
type $Unless<K, Own> = K extends Own ? never : string extends K ? never : K;
/** One member of the union, with no field of another. */
type $OneOf<T, All = T> = T extends object ? T & { [K in $Unless<$KeysOf<All>, keyof T>]?: never } : T;`,
  $Without: 'type $Without<T, K> = T extends object ? { [P in keyof T as P extends K ? never : P]: T[P] } : T;',
  $Also: `/** T, in which the index signature that covers the key at Path takes a V too. */
type $Also<T, Path, V> = T extends object
  ? Path extends [infer Key]
    ? { [P in keyof T]: Key extends P ? T[P] | V : T[P] }
    : Path extends [infer Key, ...infer Rest]
      ? { [P in keyof T]: P extends Key ? $Also<T[P], Rest, V> : T[P] }
      : T
  : T;`,
} as const;

export function typeName(name: string): string {
  return RESERVED.has(name) ? `${name}_` : name;
}

/** A name for the key of a mapped type that hides nothing which `text` uses. */
function nameNotIn(text: string): string {
  const words = new Set(text.match(/\w+/g));
  let name = 'K';
  while (words.has(name)) name += '_';
  return name;
}

export interface Entry {
  /** Undefined for the wildcard. */
  readonly key: string | undefined;
  readonly type: string;
  readonly isOptional: boolean;
  readonly isReadonly?: boolean;
  readonly doc: string;
}

export function objectType(entries: readonly Entry[]): string {
  const named = entries.filter(({ key }) => key !== undefined);
  const lines = entries.map(({ key, type, isOptional, isReadonly, doc }) => {
    const modifier = isReadonly ? 'readonly ' : '';
    if (key !== undefined)
      return `${doc}${modifier}${isIdentifier(key) ? key : JSON.stringify(key)}${isOptional ? '?' : ''}: ${type};`;
    // TypeScript wants an index signature to cover the named properties too.
    const covered = [
      type,
      ...named.map((entry) => entry.type),
      ...(named.some((entry) => entry.isOptional) ? ['undefined'] : []),
    ];
    return `${doc}[key: string]: ${[...new Set(covered)].join(' | ')};`;
  });
  const [only = ''] = lines;
  if (lines.length === 1 && named.length === 0 && !only.includes('\n')) return `{ ${only.slice(0, -1)} }`;
  return `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;
}

export function intersection(parts: readonly string[]): string {
  return parts.map((part) => (parts.length > 1 && isUnion(part) ? `(${part})` : part)).join(' & ');
}

function isUnion(type: string): boolean {
  let depth = 0;
  for (const [token] of type.matchAll(/"(?:[^"\\]|\\.)*"|\/\*[\s\S]*?\*\/|[{}()<>|]/g)) {
    if (token === '|' && depth === 0) return true;
    if (token.length === 1 && token !== '|') depth += '{(<'.includes(token) ? 1 : -1;
  }
  return false;
}

/** Writes Bolt's types as TypeScript's. `parameters` are those of the declaration around them. */
export class TypePrinter {
  readonly helpers = new Set<keyof typeof HELPERS>();
  /** The parameters that have been printed as types. */
  readonly usedParameters = new Set<Name>();

  constructor(private readonly schema: Schema) {}

  doc(declaration: Span): string {
    const file = this.schema.program.files.find(({ source }) => source === declaration.source);
    const lines = (file ? docComment(declaration, file) : []).map((line) => line.replaceAll('*/', '*\\/'));
    if (lines.length < 2) return lines.map((line) => `/** ${line} */\n`).join('');
    return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
  }

  type(type: TypeExpression, parameters: readonly Name[]): string {
    switch (type.kind) {
      case 'named-type':
        return this.named(type, parameters);
      case 'literal-type':
        return JSON.stringify(type.value);
      case 'type-group':
        return this.type(type.inner, parameters);
      case 'union-type':
        return type.members.map((member) => this.type(member, parameters)).join(' | ');
      case 'collection-type':
        return objectType([{ key: undefined, type: this.type(type.element, parameters), isOptional: false, doc: '' }]);
      case 'inline-type':
        return this.object(type.base ? [type.base] : [], type.body.members, parameters);
    }
  }

  object(bases: readonly TypeExpression[], members: readonly TypeMember[], parameters: readonly Name[]): string {
    const own = members.filter((member) => member.kind === 'property');
    const overridden = own.filter(({ isOverride }) => isOverride).map(({ key }) => key.name);
    const isOpen =
      own.some(({ key }) => key.isWildcard) ||
      bases.some((base) => this.schema.types.peek(base, parameters).wildcard?.isClosed === false);
    // An index signature has to list every named property, so an open type takes in those of its bases.
    const inlined = bases.map((base) =>
      isOpen && own.length + bases.length > 1 ? this.propertiesOf(base, new Set()) : undefined,
    );
    const inherited = inlined
      .flatMap((properties) => properties ?? [])
      .filter(({ key }) => !overridden.includes(key.name));
    const parts = bases
      .filter(
        (base, position) =>
          !inlined[position] && !(own.length > 0 && this.isBuiltIn(base, ['Object', 'Any'], parameters)),
      )
      .map((base) => this.without(this.type(base, parameters), overridden));
    const properties = new Map(
      [...inherited, ...own].map((property) => [property.key.isWildcard ? undefined : property.key.name, property]),
    );
    if (properties.size > 0)
      parts.push(objectType(Array.from(properties.values(), (property) => this.entry(property, parameters))));
    return parts.length > 0 ? intersection(parts) : (BUILT_IN.get('Any') ?? '');
  }

  /** All properties of a plain object type. Undefined for anything else, such as a union or a generic. */
  private propertiesOf(type: TypeExpression, seen: Set<TypeExpression>): Property[] | undefined {
    if (type.kind === 'collection-type') {
      const key = { ...type, name: 'key', isWildcard: true };
      return [
        { ...type, kind: 'property', key, isOverride: false, isReadonly: false, isOptional: false, type: type.element },
      ];
    }
    const declaration =
      type.kind === 'named-type' && type.args.length === 0
        ? this.schema.definitions.types.get(type.name.name)
        : undefined;
    if (declaration?.kind !== 'type' || seen.has(type)) return undefined;
    const inherited = declaration.bases.map((base) => this.propertiesOf(base, seen.add(type)));
    const own = (declaration.body?.members ?? []).filter((member) => member.kind === 'property');
    return inherited.includes(undefined) ? undefined : [...inherited.flatMap((properties) => properties ?? []), ...own];
  }

  private entry(property: Property, parameters: readonly Name[]): Entry {
    const { key, type, isReadonly } = property;
    const isOptional = property.isOptional || this.schema.types.peek(type, parameters).isNullable;
    const printed = this.type(type, parameters);
    const nullable = property.isOptional && !printed.endsWith('| null') ? `${printed} | null` : printed;
    return {
      key: key.isWildcard ? undefined : key.name,
      type: nullable,
      isOptional,
      isReadonly,
      doc: this.doc(property),
    };
  }

  private without(base: string, keys: readonly string[]): string {
    if (keys.length === 0) return base;
    this.helpers.add('$Without');
    return `$Without<${base}, ${keys.map((key) => JSON.stringify(key)).join(' | ')}>`;
  }

  private isBuiltIn(type: TypeExpression, names: readonly string[], parameters: readonly Name[]): boolean {
    if (type.kind !== 'named-type') return false;
    const { name } = type.name;
    return (
      names.includes(name) &&
      !this.schema.definitions.types.has(name) &&
      !parameters.some((parameter) => parameter.name === name)
    );
  }

  private named(type: NamedType, parameters: readonly Name[]): string {
    const { name } = type.name;
    const parameter = parameters.find((candidate) => candidate.name === name);
    if (parameter) {
      this.usedParameters.add(parameter);
      return typeName(name);
    }
    const standard = this.schema.definitions.types.has(name) ? undefined : standardType(name);
    // Not by their names, which the program may have given to types of its own.
    if (standard) return intersection(standard.bases.map((base) => BUILT_IN.get(textOf(base)) ?? 'unknown'));
    const args = type.args.map((arg) => this.type(arg, parameters));
    const [keyType] = type.args;
    if (name === 'Map' && keyType && args.length === 2) {
      const keys = this.schema.types.peek(keyType, parameters);
      const key = nameNotIn(args.join(' '));
      if (keys.isPartial) return `{ [${key} in (${args[0]}) & string]?: ${args[1]} }`;
      return keys.literals
        ? `{ [${key} in ${args[0]}]?: ${args[1]} }`
        : objectType([{ key: undefined, type: args[1] ?? '', isOptional: false, doc: '' }]);
    }
    const declaration = this.schema.definitions.types.get(name);
    if (declaration?.parameters.length === args.length)
      return typeName(name) + (args.length > 0 ? `<${args.join(', ')}>` : '');
    if (name !== 'OneOf' || args.length === 0) return BUILT_IN.get(name) ?? this.constant(name);
    this.helpers.add('$OneOf');
    return `$OneOf<${args.join(' | ')}>`;
  }

  /** A constant can only be the argument for a value, which no TypeScript type depends on. */
  private constant(name: string): string {
    const declared = this.schema.definitions.values.get(name);
    const value = declared?.kind === 'constant' ? declared.value : undefined;
    return value?.kind === 'literal' ? JSON.stringify(value.value) : 'unknown';
  }
}

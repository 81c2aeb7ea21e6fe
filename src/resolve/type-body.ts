// Reads what stands between a type's braces.

import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type { FunctionDeclaration, Key, Property, TypeExpression, TypeMember } from '../syntax/tree';
import { reportDuplicate } from './definitions';
import { checkKey, namesOf } from './keys';
import { promisesAmong, promisesOfKeys } from './promises';
import { reportUnguardable } from './readonly';
import { isHelper, methodsOf, ruleTerms } from './rule-methods';
import {
  CLOSED_LABEL,
  closedWildcard,
  EMPTY,
  explicit,
  type Field,
  Kind,
  type ReadonlyField,
  type Shape,
  shapeOf,
  type Wildcard,
} from './shape';
import type { Term } from './term';

/** A type's own members, before its bases are added. */
export interface OwnBody {
  readonly shape: Shape;
  readonly properties: readonly Property[];
  readonly methods: readonly FunctionDeclaration[];
  readonly promises: readonly FunctionDeclaration[];
}

const NO_NAMES: readonly string[] = [];

/** `title` names the type in explanations, and `span` is where they point. */
export function readBody(
  members: readonly TypeMember[],
  title: string,
  span: Span,
  resolve: (type: TypeExpression) => Shape,
  reporter: Reporter,
): OwnBody {
  const properties = members.filter((member) => member.kind === 'property');
  const fields = new Map<string, Field>();
  const required: Key[] = [];
  const readonlyFields: ReadonlyField[] = [];
  let wildcard: { property: Property; shape: Shape } | undefined;

  for (const property of properties) {
    const { key, isOptional } = property;
    checkKey(key, reporter);
    const shape = isOptional ? explicit(resolve(property.type)) : resolve(property.type);
    if (property.isReadonly && key.isWildcard) reportUnguardable(property, 'it stands for any key', reporter);
    else if (property.isReadonly) readonlyFields.push({ key: key.name, span: property, when: [] });
    const earlier = key.isWildcard ? wildcard?.property : fields.get(key.name)?.span;
    if (earlier && key.isWildcard) reportSecondWildcard(key, earlier, reporter);
    else if (earlier) reportDuplicate(key, earlier, reporter);
    else if (key.isWildcard) wildcard = { property, shape };
    else {
      fields.set(key.name, { shape, span: property, names: NO_NAMES });
      if (!isOptional && !shape.isNullable) required.push(key);
    }
  }

  const methods = methodsOf(members, reporter);
  const terms = ruleTerms(methods, reporter);
  const open = wildcard && openWildcard(wildcard.property, wildcard.shape, properties, required.length > 0);
  const isClosed = fields.size > 0 && (!open || open.label === CLOSED_LABEL);
  if (open && isClosed) warnStaysClosed(open.span, reporter);
  const presence: Term[] = [{ kind: 'has', keys: required }];
  const helpers = methods.filter(isHelper);
  const promises = promisesAmong(members, reporter);
  const shape = shapeOf({
    validate: required.length > 0 ? presence.concat(terms.validate) : terms.validate,
    read: terms.read,
    write: terms.write,
    fields,
    wildcard: isClosed ? closedWildcard(title, span) : open,
    required: new Set(required.map((key) => key.name)),
    readonlyFields: readonlyFields.length > 0 ? readonlyFields : EMPTY.readonlyFields,
    kinds: required.length > 0 ? Kind.object : Kind.any,
    methods:
      helpers.length > 0
        ? new Map(
            helpers.map((method) => [
              method.name.name,
              [{ declaration: method, replaces: [], holds: 'always', namings: [] }],
            ]),
          )
        : EMPTY.methods,
    promises: [
      ...promises.map((declaration) => ({ declaration, way: [] })),
      ...promisesOfKeys({ fields, wildcard: open }),
    ],
    isPartial: members.some((member) => member.kind === 'broken'),
  });
  return { shape, properties, methods, promises };
}

/** firebase-bolt overwrites a `$other` in a closed type with its own. Programs that it compiles so must stay closed. */
function openWildcard(property: Property, shape: Shape, siblings: readonly Property[], hasRequired: boolean): Wildcard {
  const names = namesOf(property.key);
  const isOldForm =
    property.key.name.startsWith('$') && !hasRequired && !siblings.some((sibling) => sibling.isOptional);
  return { shape, span: property, names, label: isOldForm ? names[0] : `{${names[0]}}`, isClosed: false, closers: [] };
}

export function warnStaysClosed(wildcard: Span, reporter: Reporter): void {
  reporter.warning({
    code: 'closed-type',
    span: wildcard,
    message: 'As in firebase-bolt, a property named `$other` does not open this type: other keys are still denied.',
    help: 'To allow other keys, write `{other}` instead.',
  });
}

function reportSecondWildcard(key: Key, first: Span, reporter: Reporter): void {
  reporter.error({
    code: 'duplicate-name',
    span: key,
    message: 'A type can have only one wildcard property.',
    notes: [{ message: 'the first is here', span: first }],
    help: 'Keep one, with a union for its type.',
  });
}

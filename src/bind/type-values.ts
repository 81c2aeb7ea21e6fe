// Types where a rule wants a value: a type's parameter, and the type after `in`.

import { contains, quote } from '../diagnostics/source';
import type { Argument } from '../resolve/arguments';
import { valuesOf } from '../resolve/literals';
import type { Shape } from '../resolve/shape';
import { isStandard, standardType } from '../resolve/standard';
import { isParameterName, type ParameterName } from '../resolve/value-arguments';
import { type Expr, invalid, list, literal } from '../rules/expression';
import type { ConstantDeclaration, Name, TypeExpression } from '../syntax/tree';
import { walk } from '../syntax/walk';
import { constantValue } from './constants';
import { type Frame, fail, type Value, warn } from './frame';
import type { Meaning } from './observer';

function bare(type: TypeExpression): TypeExpression {
  return type.kind === 'type-group' ? bare(type.inner) : type;
}

function constantNamed(type: TypeExpression, { binder }: Frame): ConstantDeclaration | undefined {
  const declared =
    type.kind === 'named-type' && type.args.length === 0 && binder.definitions.values.get(type.name.name);
  return declared && declared.kind === 'constant' ? declared : undefined;
}

/** The literal or the constant that was passed for a parameter. */
export function argumentValue(node: ParameterName, frame: Frame): Expr {
  const type = bare(node.argument.type);
  frame.binder.observe?.(node, { kind: 'type-parameter' });
  if (node.argument.shape?.isPartial) return invalid(node);
  if (type.kind === 'literal-type') return literal(type.value, node);
  if (type.kind === 'named-type' && type.name.name === 'null') return literal(null, node);
  const constant = constantNamed(type, frame);
  if (constant && type.kind === 'named-type')
    frame.binder.observe?.(type.name, { kind: 'declared', declaration: constant });
  if (constant) return constantValue(constant, node, frame);
  const { values, broken } = frame.binder.definitions;
  const name = type.kind === 'named-type' ? type.name.name : '';
  if (broken.has(name)) return invalid(node);
  const constants = [...values].flatMap(([known, { kind }]) => (kind === 'constant' ? [known] : []));
  return fail(
    {
      code: 'type-arguments',
      span: type,
      message: `\`${node.name}\` is used as a value, but is given ${quote(type)}, which is not a literal or a constant.`,
      notes: isStandard(node) ? [] : [{ message: 'it is used here', span: node }],
      ...frame.binder.faults.suggest(name, constants, 'Pass a literal such as `80`, or the name of a `const`.'),
    },
    frame,
  );
}

function isAlsoUsedAsType(node: ParameterName, { binder }: Frame): boolean {
  const declaration = [...binder.definitions.types.values()].find((type) => contains(type, node));
  let isUsed = false;
  if (declaration)
    walk(declaration, (part) => {
      isUsed ||= part.kind === 'named-type' && part.name.name === node.name;
    });
  return isUsed;
}

/** A name that meant something else before parameters could be values still does. That is suspect if the parameter has no other use. */
export function warnIfHidden(node: ParameterName, frame: Frame): void {
  const type = bare(node.argument.type);
  const constant = constantNamed(type, frame);
  if (type.kind !== 'literal-type' && (!constant || constant.name.name === node.name)) return;
  if (!isAlsoUsedAsType(node, frame)) warnHidden(node, frame);
}

/** After `in`, a constant hides a parameter of its name. That matters if the argument is a type with other values. */
export function warnIfMembersHidden(node: ParameterName, constant: Value, frame: Frame): void {
  if (constant.kind !== 'list' || constantNamed(bare(node.argument.type), frame)) return;
  const listed = constant.items.map((item) => (item.kind === 'literal' ? item.value : undefined));
  const values = valuesOf(shapeOfArgument(node.argument, frame));
  const isAlike = values?.length === new Set(listed).size && values.every((value) => listed.includes(value));
  if (values && !isAlike) warnHidden(node, frame);
}

function shapeOfArgument({ shape, type, environment }: Argument, { binder }: Frame): Shape {
  return shape ?? binder.types.resolve(type, environment);
}

function warnHidden(node: ParameterName, frame: Frame): void {
  warn(
    {
      code: 'duplicate-name',
      span: node,
      message: `\`${node.name}\` is not the type's parameter here, since a constant, a capture, a function or a built-in has that name too.`,
      help: 'Rename the parameter.',
    },
    frame,
  );
}

function meaningOfType({ name }: Name, { binder }: Frame): Meaning {
  const declaration = binder.definitions.types.get(name) ?? standardType(name);
  return declaration ? { kind: 'declared', declaration } : { kind: 'built-in' };
}

/** The values of the type that a name stands for, as a list. Undefined if it stands for no type. */
export function listOfType(node: Name, frame: Frame): Expr | undefined {
  const { definitions, types } = frame.binder;
  const argument = isParameterName(node) ? node.argument : undefined;
  if (argument ? constantNamed(bare(argument.type), frame) : !types.isKnown(node.name)) return undefined;
  frame.binder.observe?.(node, argument ? { kind: 'type-parameter' } : meaningOfType(node, frame));
  const shape = argument
    ? shapeOfArgument(argument, frame)
    : types.resolve({ ...node, kind: 'named-type', name: node, args: [] });
  if (shape.isPartial || definitions.broken.has(node.name)) return invalid(node);
  const values = valuesOf(shape);
  if (values)
    return list(
      values.map((value) => literal(value, node)),
      node,
    );
  return fail(
    {
      code: 'not-constant',
      span: node,
      message: `\`in\` needs a type that is made only of literals, and ${quote(argument?.type ?? node)} is not one.`,
      help: 'Use a type such as `type Role = "admin" | "editor"`, with no `validate()`.',
    },
    frame,
  );
}

// Looks for faults in the types, functions, methods and constants that no rule uses. They are warnings.

import type { Budget } from '../diagnostics/limits';
import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import { RULE_NAMES } from '../resolve/rule-methods';
import type { Schema } from '../resolve/schema';
import type { Shape } from '../resolve/shape';
import { hasChecks } from '../resolve/term';
import { invalid } from '../rules/expression';
import { RULE_KINDS } from '../rules/tree';
import type { FunctionDeclaration } from '../syntax/tree';
import { createBinder } from './binder';
import { constantValue } from './constants';
import { bindCondition } from './convert';
import { IGNORED_FAULTS, PendingFaults } from './faults';
import { type Binder, type Declaration, type Frame, frameOf, type Parameter, type Subject } from './frame';
import type { Observer } from './observer';
import { atChild, unplacedSubject } from './subject';
import { TermBinder } from './terms';

export function checkUnusedCode(
  schema: Schema,
  used: ReadonlySet<Declaration>,
  reporter: Reporter,
  budget: Budget,
  observe?: Observer,
): void {
  const { definitions, types } = schema;
  reporter.checkUnused(() => {
    const terms = new TermBinder(createBinder(schema, budget, IGNORED_FAULTS), (problem) =>
      reporter[problem.severity](problem),
    );
    for (const declaration of definitions.types.values()) {
      if (types.used.has(declaration)) continue;
      const shape = types.examine(declaration);
      checkUnions(shape, unplacedSubject('validate', shape), declaration, terms);
    }
  });
  const faults = new PendingFaults(reporter);
  reporter.checkUnused(() => checkDeclarations(schema, used, createBinder(schema, budget, faults, observe)));
  for (const fault of faults.take()) reporter.unused(fault);
}

function checkUnions(shape: Shape, subject: Subject, span: Span, terms: TermBinder): void {
  for (const kind of RULE_KINDS) if (hasChecks(shape[kind])) terms.bind(shape[kind], { ...subject, kind }, span);
  for (const [key, field] of [...shape.fields, [undefined, shape.wildcard] as const]) {
    if (field) checkUnions(field.shape, atChild(subject, key, field, span), span, terms);
  }
}

function checkDeclarations({ definitions, types }: Schema, used: ReadonlySet<Declaration>, binder: Binder): void {
  for (const declaration of definitions.values.values()) {
    if (used.has(declaration) || binder.used.has(declaration)) continue;
    const frame = { ...frameOf(unplacedSubject('write', undefined), binder), self: undefined };
    if (declaration.kind === 'constant') constantValue(declaration, declaration, frame);
    else binder.bind(declaration.body, inside(declaration, frame), 'new');
  }
  for (const [method, owner] of [...types.owners, ...types.promiseOwners]) {
    if (used.has(method)) continue;
    const { name } = method.name;
    const frame = frameOf(unplacedSubject(name === 'read' ? 'read' : 'write', owner), binder);
    if (RULE_NAMES.includes(name) && name !== 'index')
      bindCondition(method.body, frame, name === 'read' ? 'old' : 'new');
    else binder.bind(method.body, inside(method, frame), 'new');
  }
}

/** The frame of a function's body when nothing is known about its arguments. */
function inside(declaration: FunctionDeclaration, frame: Frame): Frame {
  const parameters = declaration.parameters.reduce<Parameter | undefined>(
    (outer, parameter) => ({ name: parameter.name, binding: () => invalid(parameter), outer }),
    undefined,
  );
  return { ...frame, parameters, use: { declaration, span: declaration, outer: undefined } };
}

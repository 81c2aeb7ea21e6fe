import type { Budget } from '../diagnostics/limits';
import type { Reporter } from '../diagnostics/reporter';
import { RULE_NAMES } from '../resolve/rule-methods';
import type { Schema } from '../resolve/schema';
import type { Shape } from '../resolve/shape';
import { invalid } from '../rules/expression';
import type { FunctionDeclaration } from '../syntax/tree';
import { constantValue } from './constants';
import { Emitter } from './emitter';
import { Expander } from './expander';
import { Location } from './location';
import { ownSnapshot } from './position';
import { type Context, type Frame, frameOf, type Parameter } from './value';

/** Looks for faults in the types, functions, methods and constants that no rule uses. They are warnings. */
export function checkUnusedCode(schema: Schema, used: Expander, reporter: Reporter, budget: Budget): void {
  const { definitions, types } = schema;
  reporter.checkUnused(() => {
    for (const declaration of definitions.types.values()) if (!types.used.has(declaration)) types.examine(declaration);
  });
  const emitter = new Emitter(reporter, budget);
  const expander = new Expander(schema, emitter);
  reporter.checkUnused(() => {
    for (const declaration of definitions.values.values()) {
      if (used.expanded.has(declaration) || expander.expanded.has(declaration)) continue;
      const frame = { ...frameOf(nowhere('write', undefined)), self: undefined };
      if (declaration.kind === 'constant') constantValue(declaration, declaration, frame, expander);
      else expander.expand(declaration.body, inside(declaration, frame), 'new');
    }
    for (const method of types.owners.keys()) {
      if (used.expanded.has(method)) continue;
      const { name } = method.name;
      const frame = frameOf(nowhere(name === 'read' ? 'read' : 'write', types.owners.get(method)));
      if (RULE_NAMES.includes(name) && name !== 'index')
        expander.condition(method.body, frame, name === 'read' ? 'old' : 'new');
      else expander.expand(method.body, inside(method, frame), 'new');
    }
  });
  for (const fault of emitter.takeFaults()) reporter.unused(fault);
}

function nowhere(kind: Context['kind'], owner: Shape | undefined): Context {
  const location = new Location(undefined, undefined, undefined, owner && [owner]);
  return { kind, depth: 0, location, snapshot: ownSnapshot, anchor: undefined, placedAt: undefined, isKey: false };
}

/** The frame of a function's body when nothing is known about its arguments. */
function inside(declaration: FunctionDeclaration, frame: Frame): Frame {
  const parameters = declaration.parameters.reduce<Parameter | undefined>(
    (outer, parameter) => ({ name: parameter.name, binding: () => invalid(parameter), outer }),
    undefined,
  );
  return { ...frame, parameters, use: { declaration, span: declaration, outer: undefined } };
}

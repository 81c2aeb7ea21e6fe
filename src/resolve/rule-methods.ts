// Tells rules from other methods, and turns them into terms.

import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type { FunctionDeclaration, PathMember, TypeMember } from '../syntax/tree';
import { reportDuplicate } from './definitions';
import type { Terms } from './shape';
import { any, type Guard, NO_TERMS, type Term } from './term';

function writeAlias(name: string, before: boolean, after: boolean | undefined, when: string): Guard {
  return { name, before, after, implied: () => `\`${name}()\` applies only when ${when}` };
}

const WRITE_ALIASES = [
  writeAlias('create', false, undefined, 'nothing is stored yet'),
  writeAlias('update', true, true, 'a stored value is replaced'),
  writeAlias('delete', true, false, 'a stored value is removed'),
];

export const RULE_NAMES: readonly string[] = [
  'read',
  'write',
  'validate',
  'index',
  ...WRITE_ALIASES.map(({ name }) => name),
];

export function isHelper({ name }: FunctionDeclaration): boolean {
  return !RULE_NAMES.includes(name.name);
}

export function methodNamed(methods: readonly FunctionDeclaration[], name: string): FunctionDeclaration | undefined {
  let position = 0;
  while (position < methods.length && methods[position]?.name.name !== name) position++;
  return methods[position];
}

function isPlainRule(method: FunctionDeclaration, _position: number, methods: readonly FunctionDeclaration[]): boolean {
  return method.parameters.length === 0 && !isHelper(method) && methodNamed(methods, method.name.name) === method;
}

/** The methods of a path or type. */
export function methodsOf(members: readonly (PathMember | TypeMember)[], reporter: Reporter): FunctionDeclaration[] {
  const methods = members.filter(
    (member): member is FunctionDeclaration => member.kind === 'function' && !member.isPromise,
  );
  if (methods.every(isPlainRule)) return methods;
  const names = new Map<string, Span>();
  return methods.filter((method) => {
    const { name, parameters } = method;
    if (parameters[0] && !isHelper(method)) {
      const message = `\`${name.name}()\` is never given arguments, so its parameters are ignored.`;
      reporter.warning({
        code: 'ignored-parameter',
        span: parameters[0],
        message,
        help: 'Remove them. Captures are visible without them.',
      });
    }
    const earlier = names.get(name.name);
    if (earlier) reportDuplicate(name, earlier, reporter);
    else names.set(name.name, name);
    return !earlier;
  });
}

function written(method: FunctionDeclaration | undefined): readonly Term[] {
  return method ? [{ kind: 'written', method }] : NO_TERMS;
}

/** The guard of the rule that a promise is named after. */
export function guardOfPromise({ name }: FunctionDeclaration): Guard | undefined {
  return WRITE_ALIASES.find((alias) => alias.name === name.name);
}

export function ruleTerms(methods: readonly FunctionDeclaration[], reporter: Reporter): Terms {
  const write = methodNamed(methods, 'write');
  const aliases: Term[] = [];
  for (const alias of WRITE_ALIASES) {
    const method = methodNamed(methods, alias.name);
    if (method && write) reportBesideWrite(method, write, reporter);
    if (method) aliases.push({ kind: 'written', method, guard: alias });
  }
  return {
    validate: written(methodNamed(methods, 'validate')),
    read: written(methodNamed(methods, 'read')),
    write: aliases.length > 0 ? [any(aliases), ...written(write)] : written(write),
  };
}

function reportBesideWrite({ name }: FunctionDeclaration, write: FunctionDeclaration, reporter: Reporter): void {
  reporter.error({
    code: 'write-and-alias',
    span: name,
    message: `\`${name.name}()\` cannot stand beside \`write()\`, which already covers it.`,
    notes: [{ message: '`write()` is here', span: write.name }],
    help: 'Use either `write()`, or `create()`, `update()` and `delete()`.',
  });
}

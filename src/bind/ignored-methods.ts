// Reports methods that have no effect.

import type { Reporter } from '../diagnostics/reporter';
import { textOf } from '../diagnostics/source';
import { editDistance } from '../diagnostics/suggest';
import { codeSeries } from '../diagnostics/wording';
import { isHelper, RULE_NAMES } from '../resolve/rule-methods';
import type { Schema } from '../resolve/schema';
import type { FunctionDeclaration, Statement } from '../syntax/tree';
import { walk } from '../syntax/walk';
import { isReservedMethod } from './members';

/**
 * Reports methods that are not rules and that nothing calls. A near miss of a rule's name in a path, or in a method of a type `inUse`,
 * is an error, since its author believes that it guards something.
 */
export function reportIgnoredMethods(schema: Schema, inUse: readonly FunctionDeclaration[], reporter: Reporter): void {
  const guarding = new Set([...inUse, ...schema.pathMethods]);
  const typeMethods = [...schema.types.owners.keys()].filter(isHelper);
  const called = typeMethods.length > 0 ? calledMethods(schema.program.statements) : new Set();
  for (const method of typeMethods) {
    const { name } = method.name;
    if (isReservedMethod(name))
      report(method, `\`${name}\` is a built-in method, so this one is never called.`, 'Give it another name.');
    else if (!called.has(name))
      report(
        method,
        `\`${name}\` is not a rule and is never called, so it has no effect.`,
        `Call it as \`this.${name}()\` from a rule, or remove it.`,
      );
  }
  for (const method of schema.pathMethods.filter(isHelper)) {
    report(
      method,
      `\`${method.name.name}\` is not a rule, so it has no effect.`,
      `A path has ${codeSeries(RULE_NAMES)}. Define helpers outside it.`,
    );
  }

  function report(method: FunctionDeclaration, message: string, help: string): void {
    const span = method.name;
    const meant = RULE_NAMES.find((rule) => editDistance(span.name, rule) <= (rule === 'validate' ? 2 : 1));
    if (!meant) {
      const begun = RULE_NAMES.find((rule) => span.name.startsWith(rule.slice(0, 5)));
      reporter.warning({
        code: 'ignored-method',
        span,
        message,
        help: begun ? `Did you mean \`${begun}\`? ${help}` : help,
      });
      return;
    }
    const fault = {
      code: 'misspelt-rule',
      span,
      message,
      help: `Did you mean \`${meant}\`?`,
      replacement: meant,
    } as const;
    if (guarding.has(method)) reporter.error(fault);
    else reporter.unused(fault);
  }
}

function calledMethods(statements: readonly Statement[]): Set<string> {
  const names = new Set<string>();
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.kind === 'call' && node.callee.kind === 'member') names.add(node.callee.name.name);
      // What did not parse may hold calls too.
      if (node.kind === 'broken') for (const word of textOf(node).split(/[^\w$]+/)) names.add(word);
    });
  }
  return names;
}

// The messages for names that mean nothing where they stand.

import { nameHabit } from '../diagnostics/habits';
import type { Fault } from '../diagnostics/problem';
import { closest } from '../diagnostics/suggest';
import { standardLibrary } from '../resolve/standard';
import { VARIABLES } from '../rules/members';
import { printLiteral } from '../rules/print-expression';
import type { Name } from '../syntax/tree';
import { visibleCaptures } from './captures';
import { methodsNamed } from './dispatch';
import type { Frame } from './frame';
import { declares } from './target';

function* visibleNames(frame: Frame): Iterable<string> {
  for (let parameter = frame.parameters; parameter; parameter = parameter.outer) yield parameter.name;
  const home = frame.home ?? frame.subject;
  const captures = visibleCaptures(home.target, home);
  yield* captures.filter((name) => frame.self || name.startsWith('$'));
  yield* [...(frame.self ? ['this'] : []), ...VARIABLES.keys(), 'true', 'false', 'null'];
  yield* frame.binder.definitions.values.keys();
}

/** A name from another language may also be a slip for one of the user's `own`. */
export function habitOrSlip(habit: string, name: string, own: Iterable<string>): string {
  const meant = closest(name, own);
  return meant ? `${habit} Or did you mean \`${meant}\`?` : habit;
}

export function unknownName(span: Name, frame: Frame): Fault {
  const { name } = span;
  const home = frame.home ?? frame.subject;
  const hyphenated = hyphenatedName(span);
  if (hyphenated) return hyphenated;
  if (!frame.self && (name === 'this' || visibleCaptures(home.target, home).includes(name))) {
    const what = name === 'this' ? '`this`' : `the capture \`${name}\``;
    const owner = frame.use?.declaration;
    const help = `Add a parameter to it and pass the value in, as in \`${owner?.name.name ?? 'f'}(${name})\`.`;
    if (owner?.kind === 'constant')
      return { code: 'not-constant', span, message: `A constant cannot use ${what}.`, help: 'Use a function instead.' };
    return { code: 'out-of-scope', span, message: `A function cannot see ${what}.`, help };
  }
  const fault = { code: 'unknown-name', span, message: `Nothing is called \`${name}\` here.` } as const;
  if (frame.self && declares(home.target, name))
    return { ...fault, help: `For the property, write \`this.${name}\`.`, replacement: `this.${name}` };
  const habit = nameHabit(name, 'bolt');
  if (habit) {
    const own = [...visibleNames(frame)].filter((known) => !VARIABLES.has(known) && known !== 'null');
    return { ...fault, help: habitOrSlip(habit, name, own) };
  }
  const otherwise = frame.self
    ? `Capture it in the path, as in \`/{${name}}\`, or put it in quotes if it is text.`
    : 'Make it a parameter, or put it in quotes if it is text.';
  return { ...fault, ...frame.binder.faults.suggest(name, visibleNames(frame), otherwise) };
}

export function unknownFunction(span: Name, frame: Frame): Fault {
  const { name } = span;
  const fault = { code: 'unknown-function', span, message: `There is no function called \`${name}\`.` } as const;
  if (frame.self && methodsNamed(name, (frame.home ?? frame.subject).target, undefined).length > 0) {
    return { ...fault, help: `For the method, write \`this.${name}(...)\`.`, replacement: `this.${name}` };
  }
  if (VARIABLES.has(name)) return { ...fault, help: `It is a value. Write \`${name}\` without parentheses.` };
  const habit = nameHabit(name, 'bolt');
  if (habit) return { ...fault, help: habitOrSlip(habit, name, frame.binder.definitions.values.keys()) };
  const known = (function* (): Iterable<string> {
    yield* ['prior', 'key'];
    yield* frame.binder.definitions.values.keys();
    yield* standardLibrary().definitions.values.keys();
  })();
  return {
    ...fault,
    ...frame.binder.faults.suggest(
      name,
      known,
      `Define it outside any path or type, as in \`${name}() { ... }\`, or import its file.`,
    ),
  };
}

/** The fault for `this.team-member`, given any word of it. `key` is the whole hyphenated name. */
export function hyphenatedName({ source, start, end }: Name): (Fault & { readonly key: string }) | undefined {
  const before = /\.[\w$-]*$/.exec(source.text.slice(Math.max(0, start - 200), start))?.[0];
  const after = /^(?:-[\w$]+)*/.exec(source.text.slice(end, end + 200))?.[0] ?? '';
  if (before === undefined) return undefined;
  const span = source.span(start - before.length, end + after.length);
  const key = source.text.slice(span.start + 1, span.end);
  if (!key.includes('-')) return undefined;
  const replacement = `[${printLiteral(key)}]`;
  const message = `The hyphen in \`${key}\` is read as a minus.`;
  return {
    code: 'hyphenated-name',
    span,
    key,
    message,
    help: `For the child of that name, write \`${replacement}\`, without the dot.`,
    replacement,
  };
}

export function constantOrCapture(span: Name, constant: Name): Fault {
  return {
    code: 'duplicate-name',
    span,
    message: `\`${span.name}\` is the constant here, not the wildcard that another statement or type calls so.`,
    notes: [{ message: 'the constant is here', span: constant }],
    help: `Rename one of them. For the wildcard, write \`$${span.name}\`.`,
  };
}

// Renames a name, if compiling the result shows that nothing else changes.

import type { Problem } from '../diagnostics/problem';
import { fileAndLine, type Span } from '../diagnostics/source';
import { isStandard, standardLibrary } from '../resolve/standard';
import { compareRules } from '../rules/compare';
import { printExpression } from '../rules/print-expression';
import type { PlacedPromise } from '../rules/promise';
import { withoutParentheses } from '../syntax/walk';
import { builtInAt } from './built-in-at';
import { BUILT_IN_METHODS, BUILT_IN_TYPES, BUILT_IN_VALUES, RULES } from './built-ins';
import type { Cursor } from './cursor';
import { definitionsAt } from './definition';
import { parseExpression } from './half-typed';
import { NameGroups, type References, referencesAt } from './references';
import { declares, type Role, type Word, withoutDollar } from './words';
import { type Analysis, identify, type Workspace } from './workspace';

export interface Refusal {
  readonly refusal: string;
}

export interface Renamable extends References {
  /** That of its declaration. */
  readonly role: Role;
}

export interface Edits {
  readonly spans: readonly Span[];
  readonly newText: string;
}

const firstError = ({ problems }: Analysis): Problem | undefined =>
  problems.find(({ severity }) => severity === 'error');
const cite = ({ message, span }: Problem): string => `${message} (${fileAndLine(span)})`;

export function renamableAt(cursor: Cursor, workspace: Workspace, standardFile: string): Renamable | Refusal {
  const references = referencesAt(cursor, workspace);
  const [error] = (references?.programs ?? [cursor.analysis]).flatMap((program) => firstError(program) ?? []);
  if (error) return { refusal: `A rename cannot be checked while the program has an error: ${cite(error)}` };
  if (!references) return { refusal: 'There is no name here to rename.' };
  const { word, words } = references;
  const isBuiltIn =
    identify(cursor.file.source.name) === identify(standardFile) ||
    builtInAt(cursor) !== undefined ||
    definitionsAt(cursor).some(({ name }) => isStandard(name));
  if (isBuiltIn) return { refusal: `\`${word.name}\` is built in, so it cannot be renamed.` };
  const role = words.find((each) => declares(each.role))?.role;
  if (role === 'stored' || word.role === 'member-use')
    return { refusal: `\`${word.name}\` is a key in your data, so renaming it would change the rules.` };
  return role ? { ...references, role } : { refusal: `It is not known where \`${word.name}\` is defined.` };
}

/** Each spelling of a capture keeps its `$`, or its lack of one. */
export function renamedPart({ name, span }: Word, role: Role): Span {
  return role === 'capture' && name.startsWith('$') ? span.source.span(span.start + 1, span.end) : span;
}

export function rename(
  { word, words, programs, role }: Renamable,
  newName: string,
  workspace: Workspace,
): Edits | Refusal {
  const newText = role === 'capture' ? withoutDollar(newName) : newName;
  // In parentheses, `return` is a name like any other.
  const group = parseExpression(`(${newText})`);
  const parsed = group && withoutParentheses(group);
  if (parsed?.kind !== 'name' || parsed.name !== newText) {
    const rule = 'A name has letters, digits and `_`, starts with no digit, and is not `true`, `false` or `null`.';
    return { refusal: `\`${newName}\` is not a valid name. ${rule}` };
  }
  if (newText !== word.name && isBuiltInName(newText, role))
    return { refusal: `\`${newText}\` is the name of a built-in. Choose another.` };

  const spans = words.map((each) => renamedPart(each, role));
  const texts = new Map<string, string>();
  for (const { source, start, end } of spans.toSorted((a, b) => b.start - a.start)) {
    const text = texts.get(identify(source.name)) ?? source.text;
    texts.set(identify(source.name), text.slice(0, start) + newText + text.slice(end));
  }
  for (const before of programs) {
    const after = workspace.analyseWith(before.entry, texts);
    const harm =
      changeInRules(before, after) ?? changeInNames(before, after, [word.name, newText]) ?? newWarning(before, after);
    if (harm) return { refusal: `Renaming \`${word.name}\` to \`${newName}\` would ${harm}` };
  }
  return { spans, newText };
}

/** These would hide the built-in from the whole program. A parameter or a capture does so only where it is seen. */
function isBuiltInName(name: string, role: Role): boolean {
  const { types, values } = standardLibrary().definitions;
  if (role === 'type') return types.has(name) || BUILT_IN_TYPES.has(name);
  if (role === 'method') return RULES.has(name) || BUILT_IN_METHODS.has(name);
  return (role === 'function' || role === 'constant') && (values.has(name) || BUILT_IN_VALUES.has(name));
}

function changeInRules(before: Analysis, after: Analysis): string | undefined {
  const error = firstError(after);
  if (error) return `cause an error: ${cite(error)}`;
  if (!before.rules || !after.rules) return 'leave no rules to compare.';
  const [difference] = compareRules(before.rules, after.rules);
  if (difference) return `change the rule at \`${difference.at}\`.`;
  const [old, now] = [before.rules.promises?.placed ?? [], after.rules.promises?.placed ?? []];
  const changed = [...old, ...now.slice(old.length)].find((_, at) => spell(old[at]) !== spell(now[at]));
  return changed && `change the promise at ${fileAndLine(changed.span)}.`;
}

function spell(promise: PlacedPromise | undefined): string {
  const conditions = promise?.conditions.map(({ depth, expression }) => [depth, printExpression(expression)]);
  return JSON.stringify([promise?.verb, promise?.keys, conditions]);
}

/** The rules do not show a mix-up in unused code, or between two things that have the same value today. */
function changeInNames(before: Analysis, after: Analysis, names: readonly string[]): string | undefined {
  const [old, now] = [new NameGroups([before], names), new NameGroups([after], names)];
  const [oldFirsts, firsts] = [firstOfEach(old), firstOfEach(now)];
  const changed = old.words.find((_, position) => oldFirsts[position] !== firsts[position]);
  return changed && `change what \`${changed.name}\` means at ${fileAndLine(changed.span)}.`;
}

/** For each word, the position of the first in its group. */
function firstOfEach(groups: NameGroups): number[] {
  const ids = groups.words.map(({ whole }) => groups.groupOf(whole));
  const firsts = new Map(ids.map((id, position) => [id, position] as const).reverse());
  return ids.map((id) => firsts.get(id) ?? -1);
}

/** A warning may go, since a rename is the cure for some. Lines stay where they are, though columns move. */
function newWarning(before: Analysis, after: Analysis): string | undefined {
  const placeOf = ({ code, span }: Problem): string =>
    `${code} ${span.source.position(span.start).line} ${span.source.name}`;
  const known = before.problems.map(placeOf);
  for (const problem of after.problems) {
    const position = known.indexOf(placeOf(problem));
    if (position < 0) return `cause a warning: ${cite(problem)}`;
    known.splice(position, 1);
  }
  return undefined;
}

// Finds the parts of a rule that could become a function, each as a template with holes for what may differ.

import type { Expression } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import * as build from './nodes';
import { calledName, compact, insidePrior, isName, mapParts, type Notes, partsIn } from './rewrite';

export interface Occurrence {
  /** The same for all occurrences that one function can stand for. */
  readonly key: string;
  /** Its holes are the names `#0`, `#1` and so on. */
  readonly template: Expression;
  readonly fillers: readonly Expression[];
  readonly node: Expression;
  /** Set if it is only some neighbouring operands of the node. */
  readonly run: { readonly from: number; readonly to: number } | undefined;
  readonly length: number;
}

const GLOBALS = new Set(['auth', 'now', 'query', 'root']);
const LONGEST_RUN = 6;
/** A longer chain is a table. Its stretches are slow to compare and make no functions worth naming. */
const LONGEST_CHAIN = 40;
const SHORTEST = 16;
const LONGEST = 2000;

export function occurrencesIn(body: Expression, notes: Notes): Occurrence[] {
  const found: Occurrence[] = [];
  const add = (part: Expression, node: Expression, run?: Occurrence['run']): void => {
    const { length } = compact(part);
    // A comment on a later condition would have no place beside the call.
    if (length < SHORTEST || length > LONGEST || conditionsIn(part).some((leaf, at) => at > 0 && notes.has(leaf)))
      return;
    const variants = new Map<string, Occurrence>();
    const text = compact(part);
    // One argument can serve for the value both before and after the write.
    const priors = mentionsNew(part) ? [true] : text.includes('prior(this)') ? [false, true] : [false];
    for (const keepsPrior of priors)
      for (const opens of [false, true]) {
        const { template, fillers } = templateOf(part, opens, keepsPrior);
        const key = compact(template);
        variants.set(key, { key, template, fillers, node, run, length });
      }
    found.push(...variants.values());
  };
  const visit = (node: Expression): void => {
    if (isCondition(node) || isLookup(node)) add(node, node);
    if (node.kind === 'logical' && node.operands.length <= LONGEST_CHAIN) {
      const { operator, operands } = node;
      for (let from = 0; from < operands.length; from++)
        for (let to = from + 2; to <= Math.min(operands.length, from + LONGEST_RUN); to++)
          if (to - from < operands.length) add(build.logical(operator, operands.slice(from, to)), node, { from, to });
    }
    for (const part of partsIn(node)) visit(part);
  };
  visit(body);
  return found;
}

/** What `&&` and `||` join, at any depth. */
export function conditionsIn(whole: Expression): Expression[] {
  const node = withoutParentheses(whole);
  return node.kind === 'logical' ? node.operands.flatMap(conditionsIn) : [node];
}

function isCondition(node: Expression): boolean {
  if (node.kind === 'binary') return /^(?:[=!<>]|in)/.test(node.operator);
  if (node.kind !== 'call') return node.kind === 'logical';
  if (calledName(node) === 'isCurrentUser') return true;
  return (
    node.callee.kind === 'member' && /^(?:test|includes|startsWith|endsWith|hasChildren)$/.test(node.callee.name.name)
  );
}

/** A reference below the root, or below another lookup. */
export function isLookup(node: Expression): boolean {
  if (node.kind !== 'index' && (node.kind !== 'member' || node.name.name === 'length')) return false;
  const { object } = node;
  return (
    isName(insidePrior(object) ?? object, 'root') ||
    /^(?:get|my)[A-Z]/.test(calledName(object) ?? '') ||
    isLookup(object)
  );
}

/** A function sees neither `this` nor a capture, so those are always holes. `opens` makes holes of literals too. */
function templateOf(whole: Expression, opens: boolean, keepsPrior: boolean): Pick<Occurrence, 'template' | 'fillers'> {
  const fillers: Expression[] = [];
  const hole = (filler: Expression): Expression => build.name(`#${fillers.push(filler) - 1}`);
  const visit = (node: Expression): Expression => {
    const own = ownReference(node, opens);
    if (own) return own.isPrior && keepsPrior ? build.call(build.name('prior'), [hole(own.current)]) : hole(node);
    if (node.kind === 'name') return GLOBALS.has(node.name) ? node : hole(node);
    if (node.kind === 'literal')
      return opens && node.value !== null && typeof node.value !== 'boolean' ? hole(node) : node;
    return node.kind === 'list'
      ? mapParts(node, (item) => (item.kind === 'literal' ? item : visit(item)))
      : mapParts(node, visit);
  };
  return { template: visit(whole), fillers };
}

function mentionsNew(node: Expression): boolean {
  return isName(node, 'this') || (!insidePrior(node) && partsIn(node).some(mentionsNew));
}

/** `this` or `prior(this)`, or with `descends` a field of one. */
function ownReference(node: Expression, descends: boolean): { current: Expression; isPrior: boolean } | undefined {
  const inner = insidePrior(node);
  if (isName(inner ?? node, 'this')) return { current: inner ?? node, isPrior: inner !== undefined };
  if (!descends || node.kind !== 'member' || node.name.name === 'length') return undefined;
  const above = ownReference(node.object, true);
  return above && { ...above, current: build.member(above.current, node.name.name) };
}

export function filled(template: Expression, fillers: readonly Expression[]): Expression {
  if (template.kind === 'name' && template.name.startsWith('#'))
    return fillers[Number(template.name.slice(1))] ?? template;
  return mapParts(template, (part) => filled(part, fillers));
}

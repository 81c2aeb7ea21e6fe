// Edits to a rule tree that make better Bolt but do not always keep the decisions, so that each needs the prover.

import { diffRules } from '../diff/diff';
import type { Prover } from '../prove/prover';
import { call, type Expr, isVariable, join, list, literal, stringOf, variable } from '../rules/expression';
import { keyFlaw } from '../rules/keys';
import { printExpression } from '../rules/print-expression';
import { eachNode, nodeFor, type Rule, type RuleNode } from '../rules/tree';
import { chainOf, partsOf, rewrite, someWithin } from '../rules/walk';
import type { CommentIndex } from './comment-index';
import { conditionsOf, factsOf, unchangedField } from './facts';
import { normalForm } from './normal-form';
import { scalarIn } from './scalar-types';

/** Undefined where it does not apply. */
type Edit = (node: RuleNode) => RuleNode | undefined;

/** Each costs a call of the solver, and a file whose edits keep failing has one cause for that. */
const MOST_REFUSALS = 12;

export async function decideAlike(first: RuleNode, second: RuleNode, prover: Prover): Promise<boolean> {
  return (await diffRules(first, second, async () => prover)).verdict === 'same';
}

/** The tree with the edits that are proved to change no decision. The prover is loaded only if there is one to try. */
export async function withProvedEdits(
  root: RuleNode,
  comments: CommentIndex,
  loadProver: () => Promise<Prover | undefined>,
): Promise<RuleNode> {
  const paths: (readonly string[])[] = [];
  eachNode(root, (_, path) => paths.push(path));
  const kinds: ((path: readonly string[]) => Edit)[] = [
    (path) => (node) => withoutRepeatedGrants(node, ancestors(root, path), comments),
    () => withFieldTypes,
    () => withReadonlyFields,
  ];
  let tree = root;
  for (const editFor of kinds) {
    let refusals = 0;
    for (const path of paths) {
      const edited = refusals < MOST_REFUSALS ? editAt(tree, path, editFor(path)) : undefined;
      if (!edited) continue;
      const prover = await loadProver();
      if (!prover) return root;
      if (await decideAlike(tree, edited, prover)) tree = edited;
      else refusals++;
    }
  }
  return tree;
}

function ancestors(node: RuleNode | undefined, [key, ...rest]: readonly string[]): RuleNode[] {
  return node && key !== undefined ? [node, ...ancestors(nodeFor(node, key), rest)] : [];
}

function editAt(node: RuleNode, [key, ...rest]: readonly string[], edit: Edit): RuleNode | undefined {
  if (key === undefined) return edit(node);
  const child = nodeFor(node, key);
  const edited = child && editAt(child, rest, edit);
  if (!edited) return undefined;
  return node.children.has(key)
    ? { ...node, children: new Map(node.children).set(key, edited) }
    : { ...node, wildcard: { name: key, node: edited } };
}

function withoutRepeatedGrants(
  node: RuleNode,
  above: readonly RuleNode[],
  comments: CommentIndex,
): RuleNode | undefined {
  const [read, write] = (['read', 'write'] as const).map((kind) => {
    const rule = node[kind];
    if (!rule || rule.text === 'false' || comments.has(rule.origins[0]) || comments.has(node.origin)) return rule;
    const isRelative = someWithin(rule.expression, (part) => isVariable(part, 'data') || isVariable(part, 'newData'));
    return !isRelative && above.some((ancestor) => ancestor[kind]?.text === rule.text) ? undefined : rule;
  });
  return read === node.read && write === node.write ? undefined : { ...node, read, write };
}

function validating(node: RuleNode, conditions: readonly Expr[]): RuleNode {
  const origins: Rule['origins'] = node.validate?.origins ?? [node.origin];
  const expression = join('&&', conditions, origins[0]);
  return { ...node, validate: { expression, written: expression, text: printExpression(expression), origins } };
}

/** Moves the conditions on one field down to that field, if they give it a type. */
function withFieldTypes(node: RuleNode): RuleNode | undefined {
  const conditions = conditionsOf(node);
  const byField = new Map<string, Map<Expr, Expr>>();
  for (const condition of conditions) {
    const spelt = normalForm(condition, new Map());
    const [field, another] = new Set(fieldsIn(spelt));
    if (!field || another !== undefined || keyFlaw(field)) continue;
    byField.set(field, (byField.get(field) ?? new Map()).set(condition, seenFromField(spelt)));
  }
  const children = new Map(node.children);
  const moved = new Set<Expr>();
  const required: Expr[] = [];
  for (const [field, tests] of byField) {
    const [origin = node.origin] = [...tests.keys()].map((condition) => condition.origin);
    const blank = {
      origin,
      validate: undefined,
      read: undefined,
      write: undefined,
      indexes: [],
      children: new Map(),
      wildcard: undefined,
    };
    const child = children.get(field) ?? (node.wildcard ? undefined : blank);
    if (!child || !scalarIn(conditionsOf(validating(blank, [...tests.values()])), true)) continue;
    children.set(field, validating(child, [...conditionsOf(child), ...tests.values()]));
    for (const condition of tests.keys()) moved.add(condition);
    const allowsAbsence = (test: Expr): boolean =>
      chainOf('||', test).some((part) => printExpression(part) === '!newData.exists()');
    if (![...tests.values()].every(allowsAbsence)) required.push(literal(field, origin));
  }
  if (moved.size === 0) return undefined;
  const { origin } = node;
  const presence =
    required.length > 0 ? [call(variable('newData', origin), 'hasChildren', origin, [list(required, origin)])] : [];
  return { ...validating(node, [...presence, ...conditions.filter((condition) => !moved.has(condition))]), children };
}

function fieldOf(expr: Expr): string | undefined {
  return expr.kind === 'call' && expr.method === 'child' && isVariable(expr.object, 'newData')
    ? stringOf(expr.args[0])
    : undefined;
}

/** The fields of the new value that a condition reads. An empty name stands for anything else at its place. */
function fieldsIn(expr: Expr): string[] {
  const field = fieldOf(expr);
  if (field !== undefined) return [field];
  const isOther = isVariable(expr, 'newData') || isVariable(expr, 'data') || expr.kind === 'conditional';
  return isOther ? [''] : partsOf(expr).flatMap(fieldsIn);
}

function seenFromField(expr: Expr): Expr {
  return rewrite(expr, (part) => (fieldOf(part) === undefined ? undefined : variable('newData', part.origin)));
}

const FIXED = /^!data\.exists\(\) \|\| (?:newData\.val\(\) == data\.val\(\)|data\.val\(\) == newData\.val\(\))$/;

/** Moves "this never changes" from a field up to its object, where `readonly` says it. */
function withReadonlyFields(node: RuleNode): RuleNode | undefined {
  const facts = factsOf(node, true);
  const children = new Map(node.children);
  const added: Expr[] = [];
  for (const [field, child] of facts.required.length > 0 ? node.children : []) {
    const conditions = conditionsOf(child);
    const fixed = conditions.find((condition) => FIXED.test(printExpression(condition)));
    if (!fixed || !factsOf(child, true).scalar) continue;
    children.set(
      field,
      validating(
        child,
        conditions.filter((condition) => condition !== fixed),
      ),
    );
    added.push(unchangedField(field, fixed.origin));
  }
  return added.length > 0 ? { ...validating(node, [...conditionsOf(node), ...added]), children } : undefined;
}

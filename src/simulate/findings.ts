// Finds the conditions that decided a rule, and the values that they saw.

import { contains, quote, type Span, sameSpan, textOf } from '../diagnostics/source';
import { series } from '../diagnostics/wording';
import { type Expr, type Logical, stringOf } from '../rules/expression';
import { splitPath } from '../rules/keys';
import type { Rule } from '../rules/tree';
import { partsOf } from '../rules/walk';
import { type Ran, ranWithin, subconditions } from './conditions';
import { FAILED } from './evaluate';
import type { Visit } from './request';
import type { Ruleset } from './ruleset';
import { OBJECT_VALUE, Snapshot } from './store';

/** A condition that decided a rule, in its author's words. */
export interface Finding {
  readonly span: Span;
  readonly text: string;
  /** The values that it saw. */
  readonly details: readonly string[];
  /** It comes from a type, not from a condition that somebody wrote. */
  readonly isImplied: boolean;
  readonly selects: boolean;
}

const LONGEST_CONDITION = 160;

export function showValue(value: unknown): string {
  if (value instanceof Snapshot) return showValue(value.node?.value ?? null);
  if (value === OBJECT_VALUE) return 'an object';
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

const CLAIMS_IN_SECONDS = new Set(['iat', 'exp', 'auth_time']);

/** Nothing marks a number as a time, so one is taken for a time if it falls between 2001 and 2100. */
function showOperand(operand: Expr, value: unknown): string {
  if (typeof value !== 'number') return showValue(value);
  const time = operand.kind === 'member' && CLAIMS_IN_SECONDS.has(operand.name) ? value * 1000 : value;
  const isTime = time >= Date.UTC(2001, 0) && time < Date.UTC(2100, 0);
  return isTime ? `${value} (${new Date(time).toISOString().replace('.000', '')})` : showValue(value);
}

/** Works out which conditions gave a rule its outcome at one node. */
export class Inquiry {
  constructor(
    private readonly ruleset: Ruleset,
    private readonly visit: Visit,
  ) {}

  findings({ expr, outcome }: Ran): Finding[] {
    const ran = ranWithin(expr, this.visit, this.ruleset);
    if (ran.length === 0) return this.single({ expr, outcome });
    const neededAll = expr.kind !== 'logical' || outcome === (expr.operator === '&&');
    const found = (outcome === FAILED || !neededAll ? ran.slice(-1) : ran).flatMap((part) => this.findings(part));
    const telling = found.filter((finding) => !finding.selects);
    const kept = telling.length > 0 ? telling : found;
    return expr.kind === 'logical' && expr.operator === '||' && outcome === false ? asAlternatives(kept) : kept;
  }

  /** The statements of a rule, less those such as `create()` that are not for this kind of request. */
  applicable({ written, origins }: Rule): Span[] {
    const unmet = (expr: Expr): Span[] => {
      if (!expr.origin.selects) return subconditions(expr).flatMap(unmet);
      return this.value(expr) === true ? [] : [expr.origin];
    };
    const guards = unmet(written);
    return origins.filter((origin) => !guards.some((guard) => contains(origin, guard)));
  }

  private single({ expr, outcome }: Ran): Finding[] {
    const { origin } = expr;
    const finding = (text: string, details: readonly string[] = [], span: Span = origin): Finding => ({
      span,
      text,
      details,
      isImplied: origin.implied !== undefined,
      selects: origin.selects ?? false,
    });
    if (origin.implied) {
      const missing = this.missingChildren(expr);
      if (missing.length > 0) return missing.map((key) => finding(`\`${stringOf(key)}\` is missing`, [], key.origin));
      const [subject] = partsOf(expr);
      const showsValue = subject && !(expr.kind === 'call' && expr.method === 'exists');
      return [finding(origin.implied(this.visit.key), showsValue ? [`it is ${showValue(this.value(subject))}`] : [])];
    }
    const condition = quote(origin, LONGEST_CONDITION);
    if (expr.kind === 'literal')
      return [
        finding(
          /^(true|false)$/.test(textOf(origin)) ? `the rule says ${condition}` : `${condition} is ${outcome === true}`,
        ),
      ];
    if (outcome !== FAILED) return [finding(`${condition} is ${outcome}`, this.valuesIn(expr))];
    const culprit = this.culprit(expr);
    const details =
      culprit.kind === 'call' && culprit.method === 'parent' ? ['the root has no parent'] : this.valuesIn(culprit);
    return [finding(`${condition} fails, which denies the whole rule`, details)];
  }

  private value(expr: Expr): unknown {
    return this.ruleset.evaluate(expr, this.visit);
  }

  private missingChildren(expr: Expr): Expr[] {
    const names = expr.kind === 'call' && expr.method === 'hasChildren' ? expr.args[0] : undefined;
    const snapshot = expr.kind === 'call' && names ? this.value(expr.object) : undefined;
    if (names?.kind !== 'list' || !(snapshot instanceof Snapshot)) return [];
    return names.items.filter((name) => !snapshot.descendant(splitPath(stringOf(name) ?? '')).node);
  }

  /** The innermost operation that failed on operands that did not. */
  private culprit(expr: Expr): Expr {
    const parts =
      expr.kind === 'conditional'
        ? [expr.test, this.value(expr.test) === true ? expr.whenTrue : expr.whenFalse]
        : operandsOf(expr);
    const failing = parts.find((part) => this.value(part) === FAILED);
    return failing ? this.culprit(failing) : expr;
  }

  /** Each test of `x in [...]` has the same `x`. Of a built-in definition's tests, the last to run tells most. */
  private operandsOfJoined({ operator, operands }: Logical): Expr[] {
    const deciding = operands.find((operand) => this.value(operand) !== (operator === '&&')) ?? operands.at(-1);
    const parts = deciding ? operandsOf(deciding) : [];
    return operator === '&&' ? parts : parts.slice(0, 1);
  }

  private valuesIn(expr: Expr): string[] {
    const missing = this.missingChildren(expr);
    if (missing.length > 0) return missing.map((key) => `\`${stringOf(key)}\` is missing`);
    const operands = expr.kind === 'logical' ? this.operandsOfJoined(expr) : operandsOf(expr);
    const isSelfEvident = (operand: Expr): boolean =>
      operand.kind === 'literal' &&
      (/^(?:[-\d.'"][^+*]*|true|false|null)$/.test(operand.origin.spelling ?? textOf(operand.origin)) ||
        sameSpan(operand.origin, expr.origin));
    const shown = operands.filter((operand) => !isSelfEvident(operand) && this.value(operand) !== FAILED);
    const label = ({ origin }: Expr): string =>
      !sameSpan(origin, expr.origin)
        ? quote(origin, LONGEST_CONDITION)
        : origin.spelling
          ? `\`${origin.spelling}\``
          : 'its value';
    const values = shown.map((operand) => `${label(operand)} is ${showOperand(operand, this.value(operand))}`);
    const comparesObjects = expr.kind === 'binary' && operands.every((operand) => this.value(operand) === OBJECT_VALUE);
    return [...new Set(values), ...(comparesObjects ? ['an object equals nothing, not even itself'] : [])];
  }
}

function operandsOf(expr: Expr): Expr[] {
  return partsOf(expr).flatMap((part) => (part.kind === 'list' ? part.items : part.kind === 'pattern' ? [] : [part]));
}

/** "must be 'a'" and "must be 'b'" about one value become "must be 'a' or 'b'". */
function asAlternatives(findings: readonly Finding[]): Finding[] {
  const groups = new Map<string, { first: Finding; subject: string; options: string[] }>();
  for (const [position, finding] of findings.entries()) {
    const [, subject = '', option = finding.text] = /^((?:the key )?`[^`]*` must be )(.*)$/s.exec(finding.text) ?? [];
    const key = subject || String(position);
    const group = groups.get(key) ?? { first: finding, subject, options: [] };
    group.options.push(option);
    groups.set(key, group);
  }
  return Array.from(groups.values(), ({ first, subject, options }) => ({
    ...first,
    text: subject + series([...new Set(options)], 'or'),
  }));
}

// Puts a verdict into words.

import { contains, fileAndLine, quote, type Span } from '../diagnostics/source';
import { entriesOf, isNoOp, type RuleNode, someNode } from '../rules/tree';
import { outcomeOf } from './evaluate';
import { type Finding, Inquiry, showValue } from './findings';
import { isRecord, showPath } from './input';
import { pathOf, type Request } from './request';
import type { Ruleset, Step, Trace } from './ruleset';
import { unindexedQuery } from './unindexed';

/** The name of rules that were given as an object, and so have no lines to point at. */
export const UNNAMED_RULES = '<rules>';

const MOST_RULES_SHOWN = 20;

/** The rules that decided the verdict. With `verbose`, every rule that ran. */
function stepsToShow(trace: Trace, verbose: boolean): { allowed: boolean; steps: Step[] } {
  const invalid = trace.steps.filter(({ kind, outcome }) => kind === 'validate' && outcome !== true);
  const allowed = trace.refusals.length === 0 && invalid.length === 0;
  const deciding = allowed
    ? trace.steps.filter(({ kind, outcome }) => kind !== 'validate' && outcome === true)
    : [...trace.refusals.slice(0, MOST_RULES_SHOWN).flatMap((refusal) => refusal.steps), ...invalid];
  // The entries of an update share their ancestors.
  const steps = new Map((verbose ? trace.steps : deciding).map((step) => [step.kind + pathOf(step.visit), step]));
  return { allowed, steps: [...steps.values()] };
}

function tellingFindings({ rule, visit, outcome }: Step, ruleset: Ruleset): Finding[] {
  const expr = rule.written;
  const findings = new Inquiry(ruleset, visit).findings({ expr, outcome: outcomeOf(ruleset.evaluate(expr, visit)) });
  // A type's demands are worth naming only when they are not met.
  return outcome === true ? findings.filter((finding) => !finding.isImplied) : findings;
}

/** The conditions that `explain` quotes. */
export function decidingConditions(ruleset: Ruleset, request: Request): Span[] {
  const { steps } = stepsToShow(ruleset.trace(request), false);
  return steps.flatMap((step) => tellingFindings(step, ruleset)).map(({ span }) => span);
}

/** The verdict, then the conditions that decided it. With `verbose`, those of every rule that ran. */
export function explain(ruleset: Ruleset, request: Request, verbose: boolean): string {
  const trace = ruleset.trace(request);
  const { allowed, steps } = stepsToShow(trace, verbose);
  const shown = verbose ? steps : steps.slice(0, MOST_RULES_SHOWN);
  const unindexed = allowed ? unindexedQuery(ruleset.root, request) : undefined;
  return [
    `${allowed ? 'Allowed' : 'Denied'}: ${request.operation} ${request.path.replace(/^\/*/, '/')} ${caller(request.auth)}`,
    ...shown.flatMap((step) => describeStep(step, ruleset)),
    ...(shown.length < steps.length ? [`  ... and ${steps.length - shown.length} more rules`] : []),
    ...trace.refusals.flatMap((refusal) => describeRefusal(refusal, request)),
    ...(unindexed ? [`  ${unindexed.message} ${unindexed.help}`] : []),
  ].join('\n');
}

function caller(auth: unknown): string {
  if (!isRecord(auth)) return 'while signed out';
  if (typeof auth.uid !== 'string') return `as ${showValue(auth)}`;
  // A line break in a uid must not start a line of the explanation.
  return `as ${/[\r\n]/.test(auth.uid) ? JSON.stringify(auth.uid) : auth.uid}`;
}

function describeStep(step: Step, ruleset: Ruleset): string[] {
  const { kind, rule, visit, outcome } = step;
  const verbs = kind === 'validate' ? ['accepts the value', 'rejects the value'] : ['grants it', 'does not grant it'];
  const heading = `  The ${kind} rule at ${pathOf(visit)} ${verbs[outcome === true ? 0 : 1]}`;
  const telling = tellingFindings(step, ruleset);
  const lines = [
    ...new Set(
      telling.map(({ span, text, details }) =>
        [`    ${at(span)}${text}`, ...details.map((detail) => `      ${detail}`)].join('\n'),
      ),
    ),
  ];
  // A condition in a function does not show which rule called it.
  const isInFunction = telling.some(
    ({ span, isImplied }) => !isImplied && !rule.origins.some((origin) => contains(origin, span)),
  );
  const callers = isInFunction
    ? new Inquiry(ruleset, visit).applicable(rule).map((origin) => `    ${at(origin)}in ${quote(origin, 100)}`)
    : [];
  return lines.length > 0 ? [`${heading}:`, ...callers, ...lines] : [`${heading}.`];
}

function at(span: Span): string {
  return span.source.name === UNNAMED_RULES ? '' : `${fileAndLine(span)}: `;
}

function describeRefusal({ keys, steps, visits }: Trace['refusals'][number], { operation }: Request): string[] {
  const kind = operation === 'read' ? 'read' : 'write';
  const path = showPath(keys);
  const lines =
    steps.length === 0
      ? [`  There is no ${kind} rule at ${path} or above it.`]
      : operation === 'update'
        ? [`  No rule grants the write to ${path}.`]
        : [];
  const grants = (node: RuleNode): boolean =>
    someNode(node, ({ [kind]: rule }) => rule !== undefined && !isNoOp(kind, rule));
  for (const { parent, key, wildcard } of visits) {
    const hidden = wildcard ? undefined : parent?.node.wildcard;
    if (hidden && grants(hidden.node))
      lines.push(`  The ${kind} rules under \`${hidden.name}\` do not apply, because \`${key}\` is named beside it.`);
  }
  const target = visits[keys.length]?.node;
  if (!target || !entriesOf(target).some(([, child]) => grants(child))) return lines;
  const advice =
    kind === 'read'
      ? 'but rules are not filters: a read needs a grant at its own path or above. Read the children one by one, or add a rule here.'
      : 'but a write needs a grant at its own path or above. Write to the children, or list them in an update.';
  return [...lines, `  There are ${kind} rules further down, ${advice}`];
}

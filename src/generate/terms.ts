import type { Span } from '../diagnostics/source';
import type { Compound, Guard, Leaf, Scope, Term } from '../resolve/term';
import { isCompound } from '../resolve/term';
import { binary, call, type Expr, join, list, literal, type Origin, unary } from '../rules/expression';
import { printLiteral } from '../rules/print-expression';
import type { Expander } from './expander';
import type { Location } from './location';
import { type Context, frameOf, type Time } from './value';

/** How a term is being read. */
export interface Reading {
  readonly context: Context;
  readonly time: Time;
  /** Where conditions that nobody wrote out are said to come from. */
  readonly span: Span;
  readonly selects: boolean;
  /** The way from the rule's node down to the value, for explanations. */
  readonly path: readonly string[];
}

/** Adds to `found` the conditions that all of `terms` come to. */
export function expandTerms(terms: readonly Term[], reading: Reading, expander: Expander, found: Expr[] = []): Expr[] {
  for (const term of terms) {
    expander.emitter.budget.spend(1, reading.span);
    if (!isCompound(term)) {
      if (term.kind === 'written' && term.guard) expandGuard(term.guard, term.method.name, reading.context, found);
      const condition = expandLeaf(term, reading, expander);
      if (condition) found.push(condition);
    } else if (term.kind === 'all') {
      if (term.scope?.to === 'child' || term.scope?.to === 'parent') expander.emitter.particulars++;
      expandTerms(term.terms, term.scope ? enter(term.scope, reading) : reading, expander, found);
    } else found.push(expandAlternatives(term, reading, expander));
  }
  return found;
}

function expandGuard(
  { before, after, implied }: Guard,
  { source, start, end }: Span,
  { snapshot }: Context,
  found: Expr[],
): void {
  const origin: Origin = { source, start, end, selects: true, implied };
  found.push(existence(snapshot('old', origin), before, origin));
  if (after !== undefined) found.push(existence(snapshot('new', origin), after, origin));
}

function existence(snapshot: Expr, wanted: boolean, origin: Origin): Expr {
  const exists = call(snapshot, 'exists', origin);
  return wanted ? exists : unary('!', exists, origin);
}

function expandAlternatives({ kind, terms }: Compound, reading: Reading, expander: Expander): Expr {
  const { span } = reading;
  const either = join(
    '||',
    terms.map((term) => join('&&', expandTerms([term], reading, expander), span)),
    span,
  );
  return kind === 'not' ? unary('!', either, span) : either;
}

function enter(scope: Scope, reading: Reading): Reading {
  const { context } = reading;
  const { location, snapshot } = context;
  switch (scope.to) {
    case 'type':
      return about(location.seen(scope.shape), context.isKey, reading);
    case 'key':
      return about(location, true, reading);
    case 'prior':
      return { context, time: 'old', span: reading.span, selects: reading.selects, path: reading.path };
    case 'selector':
      return { ...reading, selects: true };
    case 'child': {
      const { key, field } = scope;
      const below: Context['snapshot'] = (time, origin) =>
        call(snapshot(time, origin), 'child', origin, [literal(key, origin)]);
      const inner = { ...context, location: location.child(key).seen(field.shape), snapshot: below };
      return { ...reading, context: inner, span: field.span, path: [...reading.path, key] };
    }
    case 'parent': {
      // From a field that was reached by name, the way back up is simply the way that led to it.
      const above: Context['snapshot'] = (time, origin) => {
        const here = snapshot(time, origin);
        return here.kind === 'call' && here.method === 'child' ? here.object : call(here, 'parent', origin);
      };
      const outer = {
        ...reading,
        context: { ...context, location: location.parent ?? location, snapshot: above },
        path: reading.path.slice(0, -1),
      };
      return scope.levels > 1 ? enter({ to: 'parent', levels: scope.levels - 1 }, outer) : outer;
    }
  }
}

/** Spelt out, since spreading objects is slow and this runs for every type at every place. */
function about(location: Location, isKey: boolean, { context, time, span, selects, path }: Reading): Reading {
  const { kind, depth, snapshot, anchor, placedAt } = context;
  return { context: { kind, depth, location, snapshot, anchor, placedAt, isKey }, time, span, selects, path };
}

/** `demand` ends a sentence about the value. */
function implied({ span: { source, start, end }, selects, path, context }: Reading, demand: string): Origin {
  const prefix = context.isKey ? 'the key ' : '';
  return { source, start, end, selects, implied: (key) => `${prefix}\`${path.join('/') || key || '/'}\` ${demand}` };
}

/** Undefined where the term always holds. */
function expandLeaf(term: Leaf, reading: Reading, expander: Expander): Expr | undefined {
  const { context, time } = reading;
  const { snapshot } = context;
  switch (term.kind) {
    case 'written':
      expander.expanded.add(term.method);
      return expander.condition(term.method.body, frameOf(context), time);
    case 'true':
      return undefined;
    case 'false':
      return literal(false, implied(reading, term.reason));
    case 'is': {
      if (context.isKey) return undefined;
      const origin = implied(reading, `must be ${term.noun}`);
      return call(snapshot(time, origin), term.test, origin);
    }
    case 'equals': {
      const origin = implied(reading, `must be ${printLiteral(term.value)}`);
      const value = context.isKey
        ? expander.emitter.key(context.location, origin)
        : call(snapshot(time, origin), 'val', origin);
      return binary('==', value, literal(term.value, origin), origin);
    }
    case 'has': {
      if (term.keys.length === 0) return undefined;
      const origin = implied(reading, 'lacks a required property');
      return call(snapshot(time, origin), 'hasChildren', origin, [
        list(
          term.keys.map((key) => literal(key.name, key)),
          origin,
        ),
      ]);
    }
    case 'exists': {
      const origin = term.origin ?? implied(reading, term.wanted ? 'must exist' : 'must be absent');
      return existence(snapshot(time, origin), term.wanted, origin);
    }
    case 'unchanged': {
      const origin = implied(reading, 'changes');
      return binary(
        '==',
        call(snapshot('old', origin), 'val', origin),
        call(snapshot('new', origin), 'val', origin),
        origin,
      );
    }
  }
}

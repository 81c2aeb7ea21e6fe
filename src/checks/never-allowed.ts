// Some request must be able to pass a rule, and each of its branches, unless it says `false`.
// Otherwise the app cannot do what its author meant to allow.

import { demandsAbsence } from '../access/audience';
import type { Test } from '../access/demands';
import { outcomesOf } from '../access/situation';
import { contains, quote, type Span, textOf } from '../diagnostics/source';
import type { Deed, Move, Plot } from '../prove/plot/plot';
import { addressOf, atRoot, liesWithin, snapshotAt } from '../rules/address';
import { call, type Expr, isLiteral, stringOf, variable } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { simplify } from '../rules/simplify';
import { type Site, showSite, sitesFrom } from '../rules/site';
import { isNoOp, type Rule, someNode } from '../rules/tree';
import { SNAPSHOT } from '../rules/value-type';
import { chainOf, mentions, rewrite, someWithin } from '../rules/walk';
import { CHANGES } from '../simulate/change';
import { subconditionsSpeltOut } from '../simulate/conditions';
import type { Candidate, Check } from './check';
import { beforehand, not, Place, plotOf } from './shared/attack';
import { addressesOf, isClaimedByWriter, needsPower } from './shared/callers';
import { LOST_ACCESS } from './shared/holes';
import { isPrivilege } from './shared/names';
import { isEntry, recordOf, recordsAround } from './shared/ownership';
import type { Impossibility, Survey } from './shared/survey';
import { inOwnWords, pointInto } from './shared/wording';

type Kind = 'read' | 'write';

/** A rule, or one of the `create()`, `update()` and `delete()` that it is made of. */
interface Statement {
  readonly condition: Expr;
  readonly span: Span;
  readonly deed: Deed | undefined;
}

export const neverAllowed: Check = {
  code: 'never-allowed',
  summary: 'No request can pass a rule, or one of its branches, although it does not say `false`.',
  async *query(survey) {
    for (const site of survey.sites)
      for (const kind of ['read', 'write'] as const) {
        const rule = site.node[kind];
        if (!rule || rule.text === 'true' || testsIn(rule.written).length === 0) continue;
        const found = [
          ...misplaced(site, kind, rule, survey),
          ...onlyFirstEntry(site, kind, rule, survey),
          ...(await impossibleStatements(site, kind, rule, survey)),
        ];
        if (found.length === 0 && kind === 'write')
          found.push(...deadBranches(site, rule, survey), ...(await uncreatable(site, rule, survey)));
        for (const candidate of found) yield { ...candidate, harm: LOST_ACCESS };
      }
  },
};

/** The smallest conditions that somebody wrote. */
function testsIn(expr: Expr): Expr[] {
  const parts = subconditionsSpeltOut(expr);
  return parts.length > 0 ? parts.flatMap(testsIn) : expr.origin.implied ? [] : [expr];
}

/** A request of the kind that the rule was written for. It meets as much of `meant` as it can. */
function denials(site: Site, deed: Deed, survey: Survey, meant: readonly Expr[] = []): Plot[] {
  const move = (given: readonly Expr[]): Move => ({ deed, place: Place.of(site).keys, given, needs: [] });
  return [meant, []].map((given) => ({ ...plotOf(site, 'signed in', [move(given)], survey), isDenied: true }));
}

function statementsOf({ written, origins }: Rule): Statement[] {
  const alternatives = chainOf('&&', written).some(({ origin }) => origin.selects)
    ? [written]
    : chainOf('&&', written).flatMap((part) => chainOf('||', part));
  const statements = alternatives.flatMap((condition): Statement[] => {
    const [guard] = guardsIn(condition);
    const deed = guard && CHANGES.find((change) => change === textOf(guard));
    const span = guard && origins.find((origin) => contains(origin, guard));
    return deed && span ? [{ condition, span, deed }] : [];
  });
  return statements.length > 0 ? statements : [{ condition: written, span: origins[0], deed: undefined }];
}

function guardsIn(condition: Expr): Span[] {
  return chainOf('&&', condition).flatMap(({ origin }) => (origin.selects && origin.implied ? [origin] : []));
}

function saysFalse(condition: Expr): boolean {
  return chainOf('&&', condition).some((part) => isLiteral(simplify(part), false));
}

async function impossibleStatements(site: Site, kind: Kind, rule: Rule, survey: Survey): Promise<Candidate[]> {
  const statements = statementsOf(rule);
  const found: Candidate[] = [];
  for (const { condition, span, deed = onlyDeedOf(rule, kind) } of statements.filter(
    (each) => !saysFalse(each.condition),
  )) {
    // Validation can stop a creation, or the deletion of a required field. Other writes seldom fail on it alone.
    const validated = deed === 'create' ? 'around' : deed === 'delete' && site !== recordOf(site) ? 'above' : undefined;
    const fails = (...conditions: Expr[]): Promise<boolean> =>
      survey.isImpossible({ site, kind, conditions, validated });
    const others = chainOf('&&', rule.written).length > 1 && condition !== rule.written ? [rule.written] : [];
    // One statement may switch off what a type allows.
    if (others.some((other) => testsIn(other).some((test) => isLiteral(test, false)) && saysFalse(other))) continue;
    if (!(await fails(condition, ...others))) continue;
    const clashes = others.length > 0 && !(await fails(condition));
    if (clashes && !(await fails(rule.written))) continue;
    const verb = deed ?? 'write to';
    const plots = denials(site, deed ?? 'update', survey, [beforehand(atRoot(condition, site))]);
    if (clashes || new Set(guardsIn(condition).map(textOf)).size > 1) {
      const notes = rule.origins
        .filter((origin) => origin !== span)
        .map((other) => ({ message: 'this must hold too', span: other }));
      const message = `Nobody can ${verb} ${showSite(site)}: the rules of a type and of its path must all hold, and these never do together.`;
      const help = 'Put `create()`, `update()` and `delete()` side by side, in the type or in the path.';
      return [...found, { severity: 'warning', span, notes, message, help, plots }];
    }
    const claim = { site, kind, conditions: [condition] };
    found.push({
      severity: 'warning',
      span,
      plots,
      ...(await diagnose(claim, deed, `This never lets anybody ${verb} ${showSite(site)}`, survey)),
    });
  }
  return found;
}

/** JSON rules say which kind of write they are for with a test such as `!data.exists()`. */
function onlyDeedOf({ expression }: Pick<Rule, 'expression'>, kind: Kind): Deed | undefined {
  const texts = chainOf('&&', expression).map(printExpression);
  return kind === 'read'
    ? kind
    : texts.includes('!newData.exists()')
      ? 'delete'
      : texts.includes('!data.exists()')
        ? 'create'
        : undefined;
}

async function diagnose(
  claim: Impossibility,
  deed: Deed | undefined,
  opening: string,
  survey: Survey,
): Promise<Pick<Candidate, 'message' | 'help'>> {
  const { site, conditions } = claim;
  if (!(await survey.isImpossible(claim)))
    return {
      message: `${opening}: whatever it allows, the validation rejects.`,
      help: 'Look for a test in the validation that cannot hold for this kind of write.',
    };
  if (
    conditions.some((condition) => mentions(condition, 'now')) &&
    !(await survey.isImpossible({ ...claim, isForAllTime: true }))
  )
    return {
      message: `${opening} any more: its date has gone by.`,
      help: 'Replace the date with a test of who the caller is.',
    };
  return (
    wrongTime(site, conditions.flatMap(testsIn), deed, opening) ?? {
      message: `${opening}: its conditions cannot all hold.`,
      help: 'Mend the condition that is wrong. To deny on purpose, write `false`.',
    }
  );
}

function wrongTime(
  site: Site,
  tests: readonly Expr[],
  deed: Deed | undefined,
  opening: string,
): Pick<Candidate, 'message' | 'help'> | undefined {
  const [fresh, stored] = ['newData', 'data'].map((name) => tests.findLast((test) => mentions(test, name)));
  if (deed === 'delete' && fresh)
    return {
      message: `${opening}: ${quote(fresh.origin)} looks at the data after the deletion.`,
      help: `Read the stored value, with ${inOwnWords(site, '`prior(this)` or `prior(root)`', '`data` or `root`')}.`,
    };
  return deed === 'create' && stored
    ? {
        message: `${opening}: ${quote(stored.origin)} looks at the data before there is any.`,
        help: `Read the new value, with ${inOwnWords(site, '`this`', '`newData`')}.`,
      }
    : undefined;
}

/** A branch that is reached only by a creation or a deletion, and reads the value that is missing then. */
function* deadBranches(site: Site, rule: Rule, survey: Survey): Iterable<Candidate> {
  const situations = CHANGES.flatMap((deed) =>
    [true, false].map((isSignedIn) => ({ deed, situation: survey.model.situationAt(site, deed, isSignedIn) })),
  );
  function* search(expr: Expr, reaching: typeof situations): Iterable<Candidate> {
    if (expr.kind !== 'logical') return;
    let left = reaching;
    for (const operand of expr.operands) {
      const spelt = atRoot(operand, site);
      const may = (outcome: boolean): typeof situations =>
        left.filter(({ situation }) => outcomesOf(situation.specialise(spelt)).includes(outcome));
      const isBranch = expr.operator === '||' && !saysFalse(operand) && left.length > 0 && may(true).length === 0;
      const [reached, another] = new Set(left.map((each) => each.deed));
      const deed = isBranch ? (another ? onlyDeedOf({ expression: simplify(operand) }, 'write') : reached) : undefined;
      const words =
        deed && wrongTime(site, testsIn(operand), deed, `This branch never lets anybody ${deed} ${showSite(site)}`);
      if (deed && words)
        yield {
          severity: 'warning',
          ...pointInto(rule, operand.origin),
          ...words,
          plots: denials(site, deed, survey, [beforehand(spelt)]),
        };
      else yield* search(operand, left);
      left = may(expr.operator === '&&');
    }
  }
  yield* search(rule.written, situations);
}

/** A rule on a list that reads a field which only its entries have. */
function* misplaced(site: Site, kind: Kind, rule: Rule, survey: Survey): Iterable<Candidate> {
  const entry = survey.entryOf(site);
  const fields = new Set([...(entry ? survey.fieldsOf(entry) : []), ...site.node.indexes]);
  const fieldIn = (test: Test): string | undefined =>
    addressesOf(test)
      .map(({ keys }) => (liesWithin(keys, site) ? stringOf(keys[site.path.length]) : undefined))
      .find((key) => key !== undefined && fields.has(key) && !site.node.children.has(key));
  const test = survey.testsAt(site, kind).find((each) => each.outcome && fieldIn(each));
  if (!test) return;
  const place = entry ? Place.of(entry) : Place.of(site).child('key1');
  const depth = site.path.length;
  const forEntry = rewrite(test.expr, (part) => {
    const address = part.type === SNAPSHOT ? addressOf(part) : undefined;
    const keys = address && liesWithin(address.keys, site) && [...place.keys, ...address.keys.slice(depth)];
    return keys ? snapshotAt({ ...address, keys }, part.origin) : undefined;
  });
  const deed = kind === 'read' ? kind : mentions(test.expr, 'newData') ? 'create' : 'update';
  yield {
    severity: 'warning',
    ...pointInto(rule, test.origin),
    message: `${quote(test.origin)} looks for \`${fieldIn(test)}\` in the list ${showSite(site)}, but that is a field of each entry. So this never lets anybody ${deed} one.`,
    help: `Move the rule one level down, under ${inOwnWords(site, '`/{id}`', 'a wildcard such as `"$id"`')}.`,
    plots: [
      {
        ...plotOf(entry ?? site, 'signed in', [{ deed, place: place.keys, given: [forEntry], needs: [] }], survey),
        isDenied: true,
      },
    ],
  };
}

/** A rule for creating an entry that stands on the list, where it holds only until there is one. */
function* onlyFirstEntry(site: Site, kind: Kind, rule: Rule, survey: Survey): Iterable<Candidate> {
  const entry = survey.entryOf(site);
  const test = survey.testsAt(site, kind).find((each) => demandsAbsence(each, site));
  const isSetUp = site.path.some(isPrivilege) || survey.testsAt(site, kind).some(needsPower);
  if (kind === 'read' || !entry || !test || entry.node.write || recordsAround(site).length > 0 || isSetUp) return;
  const move = {
    deed: 'create',
    place: Place.of(entry).keys,
    given: [Place.of(site).asks('old', 'hasChildren')],
    needs: [],
  } as const;
  yield {
    severity: 'warning',
    ...pointInto(rule, test.origin),
    message: `This asks that the whole list ${showSite(site)} is empty, so it never lets anybody create a second entry.`,
    help: `Move the rule one level down, under ${inOwnWords(site, '`/{id}`', 'a wildcard such as `"$id"`')}.`,
    plots: (['signed in', 'anyone'] as const).map((caller) => ({
      ...plotOf(entry, caller, [move], survey),
      isDenied: true,
    })),
  };
}

/** A record that users are meant to create, as its tests of the new value show, and that nobody can. */
async function uncreatable(site: Site, rule: Rule, survey: Survey): Promise<Candidate[]> {
  const hasGrantBelow = someNode(
    site.node,
    (node) => node !== site.node && node.write !== undefined && !isNoOp('write', node.write),
  );
  const hasGrantAbove = survey.model.waysIn(site, 'create').some(({ grant }) => grant !== site);
  if (
    !isEntry(site) ||
    hasGrantAbove ||
    hasGrantBelow ||
    isNoOp('write', rule) ||
    someWithin(rule.written, ({ origin }) => origin.selects === true)
  )
    return [];
  const exists = (name: string): Expr => call(variable(name, rule.written.origin), 'exists', rule.written.origin);
  const claim = { site, kind: 'write', conditions: [not(exists('data')), exists('newData'), rule.written] } as const;
  const mayPass = outcomesOf(
    survey.model.situationAt(site, 'create', true).specialise(atRoot(rule.written, site)),
  ).includes(true);
  // A rule for stored records alone is sound where a server makes them.
  const isOnlyForStored = survey
    .testsAt(site, 'write')
    .some((test) => demandsAbsence({ ...test, outcome: !test.outcome }, site));
  const namesWriter = sitesFrom(site)
    .filter((each) => recordOf(each) === site)
    .flatMap((each) => survey.testsAt(each))
    .some(isClaimedByWriter);
  const needsOldValue = survey
    .testsAt(site, 'validate')
    .flatMap(addressesOf)
    .some(({ time, keys }) => time === 'old' && liesWithin(keys, site));
  if (
    !((mayPass && !needsOldValue) || (namesWriter && !isOnlyForStored)) ||
    !(await survey.isImpossible({ ...claim, validated: 'around' }))
  )
    return [];
  const words = await diagnose(claim, 'create', `Nobody can create ${showSite(site)}`, survey);
  return [{ severity: 'warning', span: rule.origins[0], ...words, plots: denials(site, 'create', survey) }];
}

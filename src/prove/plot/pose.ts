// Puts a plot to the prover, for when no plain example of it was found.

import { snapshotAt } from '../../rules/address';
import { type Expr, stringOf } from '../../rules/expression';
import { claimPath, comparedSides, isUid, UID_CLAIMS } from '../../rules/recognise';
import { SNAPSHOT } from '../../rules/value-type';
import { mentions, partsOf, someWithin } from '../../rules/walk';
import { demandChange } from '../change';
import type { Caller, Claim } from '../encode/caller';
import { keysOf, type Path } from '../encode/paths';
import { Spot } from '../encode/spot';
import type { Step } from '../encode/step';
import { type Term, textIn } from '../logic/terms';
import type { Posed } from '../prover';
import { Question } from '../question';
import { type Move, OPEN_CLAIMS, type Plot, shows } from './plot';

import { callerIn } from './samples';

const nameIn = ({ assumptions }: Question): string => callerIn(assumptions.shapedBy).uid;

/** Computed keys stay plain, so the answer "none" is no proof about other requests. */
export function pose(plot: Plot, earliest: number): Posed {
  const { site, moves } = plot;
  const question = new Question({ shapedBy: site.root, isWellFormed: true, earliest });
  const { formula: f, paths } = question;
  question.keepToPlainKeys();
  const spot = question.spotAt(site);
  const scope = keysOf(spot.path).reduce(
    (outer, key, depth) => new Spot(f, paths, paths.child(paths.root, key), undefined, f.true, outer, `$${depth}`),
    question.root(site.root),
  );
  const root = new Spot(f, paths, paths.root, undefined, f.true, scope);
  const caller = question.caller(plot.isSignedIn);
  const given = moves.flatMap((move) => move.given);
  for (const [depth, key] of keysOf(spot.path).entries())
    if (!given.some((condition) => mentions(condition, `$${depth}`) && mentions(condition, 'auth')))
      f.demand(f.not(f.equal(key, caller.uid.text)));
  const known: Path[] = [];
  for (const move of moves) {
    const place = snapshotAt({ time: 'old', keys: move.place }, site.node.origin);
    const path = question.suppose(caller, question.current).snapshot(place, root)?.path ?? spot.path;
    const step = making(question, caller, move, path, move === moves.at(-1) ? spot : undefined);
    for (const condition of [...move.given, ...move.needs]) f.demand(step.holds(condition, root));
    for (const condition of move.unmet ?? []) f.demand(f.not(step.holds(condition, root)));
    known.push(
      path,
      ...move.given.flatMap(snapshotsIn).flatMap((snapshot) => step.snapshot(snapshot, root)?.path ?? []),
    );
  }
  if (plot.isSignedIn)
    question.always(() => {
      limitClaims(question, caller, caller.auth, given);
      limitStanding(question, caller, known);
    });
  return { question, judge: (example) => shows(plot, example) };
}

function snapshotsIn(expr: Expr): Expr[] {
  return [...(expr.type === SNAPSHOT ? [expr] : []), ...partsOf(expr).flatMap(snapshotsIn)];
}

/** `above` is the spot of the plot's site, which the place of the last move is or lies below. */
function making(question: Question, caller: Caller, { deed }: Move, path: Path, above: Spot | undefined): Step {
  const { formula: f, make } = question;
  const rules = question.assumptions.shapedBy;
  const keys = keysOf(path);
  const spot = above
    ? above.descend(keys.slice(keysOf(above.path).length))
    : new Spot(f, question.paths, path, undefined);
  if (deed === 'read') {
    const read = question.read(caller, spot);
    f.demand(f.and(read.isGranted('read', spot), make.exists(read.before.at(path))));
    return read;
  }
  const write = question.write(caller, rules);
  if (above) write.obey(spot);
  demandChange(question, write, spot, deed === 'overwrite' ? 'update' : deed);
  const isAimed = deed === 'create' || deed === 'delete' ? write.isTarget(path) : f.not(write.writes(path.parent));
  f.demand(f.and(write.isSingle, isAimed));
  if (deed === 'overwrite') {
    // Two levels are enough for an example.
    const child = question.paths.child(path, question.key());
    const isLost = (at: Path): Term =>
      f.and(make.exists(write.before.at(at)), f.not(make.same(write.before.at(at), write.after.at(at))));
    f.demand(f.any([path, child, question.paths.child(child, question.key())].map(isLost)));
  }
  return write;
}

function namesFixedUser(test: Expr): boolean {
  return comparedSides(test).some(([side, other]) => isUid(side) && stringOf(other) !== undefined);
}

function limitClaims(question: Question, caller: Caller, owner: Claim, given: readonly Expr[]): void {
  const { formula: f, make } = question;
  const isFixed = given.some((condition) => someWithin(condition, namesFixedUser));
  for (const [term, claim] of owner.members) {
    const name = textIn(term) ?? '';
    const isGiven = given.some((condition) =>
      someWithin(condition, (part) => claimPath(part)?.includes(name) ?? false),
    );
    const isNull = make.is(claim.value, 'null');
    if (name === 'token') limitClaims(question, caller, claim, given);
    else if (UID_CLAIMS.includes(name)) f.demand(make.equal(claim.value, caller.uid));
    else if (name === 'uid')
      f.demand(isFixed ? make.texts.isKey(caller.uid.text) : make.equal(caller.uid, make.constant(nameIn(question))));
    else if (isGiven || OPEN_CLAIMS.has(name)) continue;
    else
      f.demand(
        name === 'email'
          ? f.or(isNull, make.equal(claim.value, make.constant(`${nameIn(question)}@example.com`)))
          : isNull,
      );
  }
}

function isWithin(path: Path | undefined, outer: Path): boolean {
  return path !== undefined && (path === outer || isWithin(path.parent, outer));
}

function isMadeFrom(term: Term, part: Term): boolean {
  return term === part || (term.sort !== 'Bool' && term.args.some((arg) => isMadeFrom(arg, part)));
}

/** The data at the start names the caller only on the way to the known paths. Beside those it may hold plain fields. */
function limitStanding(question: Question, { auth, uid }: Caller, known: readonly Path[]): void {
  const { formula: f, make } = question;
  const texts = f.fixedTexts().filter((text) => textIn(text) !== nameIn(question));
  const isCallers = (key: Term): Term =>
    key.form === 'constant' ? f.false : isMadeFrom(key, auth.term) ? f.true : f.equal(key, uid.text);
  const isOwn = (path: Path): Term => f.any(keysOf(path).map(isCallers));
  for (const [path, value] of question.start.values) {
    if (known.some((inner) => isWithin(inner, path))) continue;
    const namesCaller = f.or(
      make.equal(value, uid),
      make.equal(value, make.constant(`${nameIn(question)}@example.com`)),
    );
    const isMark = f.any([make.is(value, 'true'), ...texts.map((text) => make.equal(value, make.string(text)))]);
    const inOwnRecord = path.parent ? isOwn(path.parent) : f.false;
    f.demand(f.choose(inOwnRecord, f.not(isMark), f.not(f.or(namesCaller, f.and(isOwn(path), make.exists(value))))));
  }
}

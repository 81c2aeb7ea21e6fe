// Turns a way in into the plot of an attack: it has a victim, and uses keys that the rules name.

import { limitsOnlyValue } from '../../access/audience';
import type { Demand } from '../../access/demands';
import type { Way } from '../../access/model';
import { identityOf } from '../../access/situation';
import type { Deed, Move, Plot } from '../../prove/plot/plot';
import { callerIn, keyFor } from '../../prove/plot/samples';
import { depthOfKey, keysOfSite, snapshotAt, type Time } from '../../rules/address';
import {
  binary,
  call,
  type Expr,
  isVariable,
  join,
  literal,
  logical,
  stringOf,
  unary,
  variable,
} from '../../rules/expression';
import { comparedSides } from '../../rules/recognise';
import type { Site } from '../../rules/site';
import { NULL } from '../../rules/value-type';
import { rewrite } from '../../rules/walk';
import { addressesOf, isHurdle, namesIn } from './callers';
import { isInCharge, isPower, isPrivilege, isUserList } from './names';
import { keyOwnerOf, ownerFieldsOf, recordsAround } from './ownership';
import type { Survey } from './survey';

export const not = (condition: Expr): Expr => unary('!', condition, condition.origin);

/** The condition, asked of the data before the request. */
export function beforehand(condition: Expr): Expr {
  return rewrite(condition, (part) => (isVariable(part, 'newData') ? variable('root', part.origin) : undefined));
}

/** The condition, asked of the data as the request leaves it. */
export function afterwards(condition: Expr): Expr {
  return rewrite(condition, (part) => (isVariable(part, 'root') ? variable('newData', part.origin) : undefined));
}

/** The condition of another place's rule, with these keys for its wildcards. */
export function atKeys(condition: Expr, keys: readonly Expr[]): Expr {
  return rewrite(condition, (part) => keys[depthOfKey(part) ?? -1]);
}

/** Spells conditions about the places below some keys. */
export class Place {
  constructor(
    readonly keys: readonly Expr[],
    private readonly site: Site,
  ) {}

  static of(site: Site): Place {
    return new Place(keysOfSite(site), site);
  }

  child(...names: readonly string[]): Place {
    return new Place([...this.keys, ...names.map((name) => literal(name, this.site.node.origin))], this.site);
  }

  asks(time: Time, method: 'exists' | 'isString' | 'hasChildren' | 'val'): Expr {
    const { origin } = this.site.node;
    return call(snapshotAt({ time, keys: this.keys }, origin), method, origin);
  }

  is(time: Time, value: string | number | boolean, operator: '==' | '!=' | '>' = '=='): Expr {
    const { origin } = this.site.node;
    return binary(operator, this.asks(time, 'val'), literal(value, origin), origin);
  }
}

export function conditionOf(demand: Demand): Expr {
  const { origin } = demand;
  if (demand.kind === 'choice')
    return join(
      '||',
      demand.options.map((option) => join('&&', option.map(conditionOf), origin)),
      origin,
    );
  const { expr } = demand;
  if (demand.kind === 'survival') return logical('||', [not(expr), expr], origin);
  if (!demand.outcome) return not(expr);
  // That two missing values are equal is a way of its own.
  const [[left, right] = []] = comparedSides(expr);
  const mayBeMissing = left && right && right.kind !== 'literal' && left.type & right.type & NULL && isHurdle(demand);
  return mayBeMissing ? logical('&&', [binary('!=', right, literal(null, origin), origin), expr], origin) : expr;
}

/** What the way demands. The plot's own search sees to it that the value is valid. */
export function moveAlong(
  { demands }: Pick<Way, 'demands'>,
  deed: Deed,
  { keys }: Place,
  more: Partial<Move> = {},
): Move {
  const telling = demands.filter((demand) => !limitsOnlyValue(demand));
  return {
    deed,
    place: keys,
    unmet: more.unmet,
    given: [...(more.given ?? []), ...telling.filter(isHurdle).map(conditionOf)],
    needs: [...(more.needs ?? []), ...telling.filter((demand) => !isHurdle(demand)).map(conditionOf)],
  };
}

/** The records that are there already have their owners, unless the ways say otherwise. */
export function victimsAt(site: Site, deed: Deed, demands: readonly Demand[], survey: Survey): Expr[] {
  const spell = (keys: readonly Expr[]): string => `${keys.map(identityOf).join('/')}/`;
  const read = demands
    .filter((demand) => !limitsOnlyValue(demand))
    .flatMap((demand) =>
      addressesOf(demand).flatMap(({ time, keys }) => {
        const isAbsent = demand.kind !== 'test' || !demand.outcome;
        return time === 'old' && (isAbsent || isHurdle(demand)) ? [spell(keys)] : [];
      }),
    );
  return recordsAround(site)
    .filter((record) => deed !== 'create' || record !== site)

    .flatMap((record) =>
      ownerFieldsOf(record, survey).map(({ keys, test }) => ({ field: Place.of(record).child(...keys), test })),
    )
    .filter(({ field }) => !read.some((start) => spell(field.keys).startsWith(start)))
    .filter(({ field }) => deed !== 'create' || !spell(field.keys).startsWith(spell(keysOfSite(site))))
    .map(({ field, test }) => field.asks('old', test ? 'isString' : 'exists'));
}

/** Where the rules look only at certain keys, such as the seats 1 to 4, an invented one would show nothing. */
export function namedKeysIn(keys: readonly Expr[], survey: Survey): Expr[] {
  const conditions: Expr[] = [];
  let parent = survey.sites[0];
  for (const [depth, key] of keys.entries()) {
    if (!parent) break;
    const { origin } = key;
    const entry = survey.childOf(parent, '$');
    const isFree = depthOfKey(key) !== undefined && !(entry && keyOwnerOf(entry, survey));
    const mentions = isFree ? survey.mentionsOf(entry ?? parent) : [];
    const names = new Set(
      mentions.flatMap(({ address }) => (address.keys.length > depth + 1 && stringOf(address.keys[depth])) || []),
    );
    if (names.size > 0)
      conditions.push(
        join(
          '||',
          Array.from(names, (name) => binary('==', key, literal(name, origin), origin)),
          origin,
        ),
      );
    parent = survey.below(parent, key);
  }
  return conditions;
}

function firstKeysOf(site: Site, isUsers: (record: Site) => boolean = () => false): string[] {
  const keys = [...site.path];
  for (const record of recordsAround(site)) {
    const depth = record.path.length - 1;
    const taken = [callerIn(site.root).uid, ...keys, ...(record.parent?.node.children.keys() ?? [])];
    keys[depth] = keyFor(isUsers(record) ? '$uid' : (keys[depth] ?? ''), taken);
  }
  return keys;
}

const standsForPower = (condition: Expr): boolean =>
  namesIn(condition).some((name) => isPower(name) || isInCharge(name));

/** For any request at all that makes the move. */
export function plainPlot(site: Site, isSignedIn: boolean, move: Move): Plot {
  return { site, keys: firstKeysOf(site), isSignedIn, moves: [move], isPower: standsForPower, isProfile: () => false };
}

export function plotOf(site: Site, caller: Way['caller'], moves: readonly Move[], survey: Survey): Plot {
  const named = namedKeysIn(keysOfSite(site), survey);
  return {
    site,
    keys: firstKeysOf(site, (record) => keyOwnerOf(record, survey) !== undefined),
    isSignedIn: caller === 'signed in',
    moves: moves.map((move) => (move === moves.at(-1) ? { ...move, needs: [...move.needs, ...named] } : move)),
    isPower: standsForPower,
    isProfile: (keys) => keys.some(isUserList) && !keys.some(isPrivilege),
  };
}

/** One request through the way, at the site. */
export function attack(way: Way, site: Site, deed: Deed, survey: Survey, more: Partial<Move> = {}): Plot {
  const needs = [...(more.needs ?? []), ...victimsAt(site, deed, way.demands, survey)];
  return plotOf(site, way.caller, [moveAlong(way, deed, Place.of(site), { ...more, needs })], survey);
}

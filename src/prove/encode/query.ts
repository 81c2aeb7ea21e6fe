// `query`, as any read that a client can send shows it. It mirrors simulate/query.ts.

import { NO_QUERY } from '../../simulate/query';
import type { Value, Values } from './value';

export type QueryFields = ReadonlyMap<string, Value>;

/** A path with no slash at either end. */
const CHILD_PATH = '^[^.$#[\\]/\u0000-\u001f\u007f]+(/[^.$#[\\]/\u0000-\u001f\u007f]+)*$';

export function noQuery(make: Values): QueryFields {
  return new Map(Object.entries(NO_QUERY).map(([name, value]) => [name, make.constant(value)]));
}

export function anyQuery(make: Values): QueryFields {
  const f = make.formula;
  const prefix = f.freshName('query');
  const field = (name: string): Value => make.unknown(`${prefix}_${name}`);
  const [child, startAt, endAt, endBefore] = [field('child'), field('start'), field('end'), field('before')];
  const isByChild = make.is(child, 'string');
  const isByKey = f.and(f.not(isByChild), f.unknown(`${prefix}_by_key`, 'Bool'));
  const isByValue = f.and(f.not(isByChild), f.not(isByKey), f.unknown(`${prefix}_by_value`, 'Bool'));
  const isByPriority = f.not(f.or(isByChild, isByKey, isByValue));
  f.fact(make.is(child, 'null', 'string'));
  f.wish('buildable', f.implies(isByChild, make.texts.matches(child.text, CHILD_PATH, '')));
  for (const bound of [startAt, endAt, endBefore]) {
    f.fact(f.not(make.is(bound, 'object')));
    f.fact(f.implies(isByKey, make.is(bound, 'null', 'string')));
    f.fact(f.implies(isByPriority, f.not(make.is(bound, 'true', 'false'))));
  }
  f.fact(f.or(make.is(endAt, 'null'), make.is(endBefore, 'null')));
  const size = f.whole(`${prefix}_limit`);
  f.fact(f.between(1, size, Number.MAX_VALUE));
  const isFromFirst = f.unknown(`${prefix}_from_first`, 'Bool');
  const isFromLast = f.and(f.not(isFromFirst), f.unknown(`${prefix}_from_last`, 'Bool'));
  const limit = make.number(make.numbers.input(size));
  return new Map([
    ['orderByKey', make.boolean(isByKey)],
    ['orderByValue', make.boolean(isByValue)],
    ['orderByPriority', make.boolean(isByPriority)],
    ['orderByChild', child],
    ['startAt', startAt],
    ['endAt', endAt],
    ['endBefore', endBefore],
    ['equalTo', make.choose(make.equal(startAt, endAt), startAt, make.null)],
    ['limitToFirst', make.choose(isFromFirst, limit, make.null)],
    ['limitToLast', make.choose(isFromLast, limit, make.null)],
  ]);
}

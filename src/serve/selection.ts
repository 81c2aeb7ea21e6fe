// A query: which children it selects, in what order, and what rules are told of it.

import { splitPath } from '../rules/keys';
import { isPrimitive, type Primitive } from '../rules/value-type';
import { InvalidRequest, isRecord } from '../simulate/input';
import { FIRST_KEY, LAST_KEY } from './order';

export interface Bound {
  readonly value: Primitive;
  /** Decides among the children that have that value. */
  readonly key: string;
  readonly isInclusive: boolean;
}

export interface Selection {
  /** Undefined if the client named no order, which sorts by priority. */
  readonly order: 'key' | 'value' | 'priority' | readonly string[] | undefined;
  readonly start: Bound | undefined;
  readonly end: Bound | undefined;
  readonly limit: { readonly count: number; readonly from: 'first' | 'last' } | undefined;
}

export const EVERYTHING: Selection = { order: undefined, start: undefined, end: undefined, limit: undefined };

export function isFiltered({ start, end, limit }: Selection): boolean {
  return start !== undefined || end !== undefined || limit !== undefined;
}

/** The query in the simulator's terms, which also checks it. */
export function simulatedQuery({ order, start, end, limit }: Selection): Record<string, Primitive> {
  return {
    orderByKey: order === 'key',
    orderByValue: order === 'value',
    orderByPriority: order === 'priority' || (order === undefined && (start ?? end) !== undefined),
    orderByChild: typeof order === 'object' ? order.join('/') : null,
    ...(start && { [start.isInclusive ? 'startAt' : 'startAfter']: start.value }),
    ...(end && { [end.isInclusive ? 'endAt' : 'endBefore']: end.value }),
    ...(limit && { [limit.from === 'first' ? 'limitToFirst' : 'limitToLast']: limit.count }),
  };
}

/** `marker` is what the names of the built-in orders start with. */
function orderNamed(name: unknown, marker: '.' | '$'): Selection['order'] {
  if (name === undefined) return undefined;
  if (typeof name !== 'string') throw new InvalidRequest("A query's order must be a string.");
  return (['key', 'value', 'priority'] as const).find((order) => name === marker + order) ?? splitPath(name);
}

function limitOf(count: unknown, from: 'first' | 'last'): Selection['limit'] {
  if (count === undefined) return undefined;
  if (typeof count !== 'number') throw new InvalidRequest("A query's limit must be a number.");
  return { count, from };
}

function boundOf(value: unknown, key: unknown, isInclusive: boolean): Bound | undefined {
  if (value === undefined) return undefined;
  if (!isPrimitive(value) || typeof key !== 'string')
    throw new InvalidRequest("A query's bound must be a string, a number, a boolean or null.");
  return { value, key, isInclusive };
}

/** The `q` of a socket's request. */
export function readSocketQuery(query: unknown): Selection {
  if (query === undefined) return EVERYTHING;
  if (!isRecord(query) || Array.isArray(query) || !Object.values(query).every(isPrimitive))
    throw new InvalidRequest('A query must be an object of plain values.');
  return {
    order: orderNamed(query.i, '.'),
    start: boundOf(query.sp, query.sn ?? FIRST_KEY, query.sin !== false),
    end: boundOf(query.ep, query.en ?? LAST_KEY, query.ein !== false),
    limit: limitOf(query.l, query.vf === 'r' ? 'last' : 'first'),
  };
}

/** The parameters of a REST read, each already parsed as JSON. */
export function readRestQuery(given: (name: string) => unknown): Selection {
  const only = (...names: string[]): string => {
    const [name, other] = names.filter((candidate) => given(candidate) !== undefined);
    if (other) throw new InvalidRequest(`A query cannot have both ${name} and ${other}.`);
    return name ?? '';
  };
  const [start, end] = [only('equalTo', 'startAt', 'startAfter'), only('equalTo', 'endAt', 'endBefore')];
  const limit = only('limitToFirst', 'limitToLast');
  const order = orderNamed(given('orderBy'), '$');
  if (!order && (start || end || limit))
    throw new InvalidRequest('orderBy must be defined when other query parameters are defined');
  return {
    // Unlike an SDK's, a plain REST read is ordered by key.
    order: order ?? 'key',
    start: boundOf(given(start), start === 'startAfter' ? LAST_KEY : FIRST_KEY, start !== 'startAfter'),
    end: boundOf(given(end), end === 'endBefore' ? FIRST_KEY : LAST_KEY, end !== 'endBefore'),
    limit: limitOf(given(limit), limit === 'limitToLast' ? 'last' : 'first'),
  };
}

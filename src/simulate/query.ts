// Checks the query of a read, and works out what rules see of it.

import { closest } from '../diagnostics/suggest';
import { codeSeries } from '../diagnostics/wording';
import { keyFlaw, normalPath, splitPath } from '../rules/keys';
import { QUERY_FIELDS } from '../rules/members';
import { BOOLEAN, describeType, isPrimitive, PRIMITIVE, type Primitive, typeOfPrimitive } from '../rules/value-type';
import { InvalidRequest, isRecord } from './input';

/** The fields of `query` in a rule. */
export type QueryValues = Readonly<Record<string, Primitive>>;

/** What rules see in a write. */
export const NO_QUERY: QueryValues = Object.fromEntries(
  [...QUERY_FIELDS].map(([name, type]) => [name, type === BOOLEAN ? false : null]),
);

/** The SDKs order by priority unless told otherwise. */
const PLAIN_READ: QueryValues = { ...NO_QUERY, orderByPriority: true };

/** What a client can send. Rules have no field for `startAfter`. */
const PARAMETERS = new Map([...QUERY_FIELDS, ['startAfter', PRIMITIVE]]);

const ORDERS = ['orderByKey', 'orderByValue', 'orderByPriority', 'orderByChild'];
const LIMITS = ['limitToFirst', 'limitToLast'];
const STARTS = ['equalTo', 'startAt', 'startAfter'];
const ENDS = ['equalTo', 'endAt', 'endBefore'];

export function readQuery(query: unknown): QueryValues {
  if (query === undefined || query === null) return PLAIN_READ;
  const sent = readParameters(query);
  const only = (names: readonly string[]): string | undefined => {
    const given = names.filter((name) => sent.has(name));
    if (given.length > 1) throw new InvalidRequest(`A query cannot have both ${codeSeries(given.slice(0, 2))}.`);
    return given[0];
  };
  const limit = only(LIMITS);
  const bounds = [only(STARTS), only(ENDS)].filter((name) => name !== undefined);
  // Firebase documents a query with only a limit as ordered by key.
  const order = only(ORDERS) ?? (limit && bounds.length === 0 ? 'orderByKey' : 'orderByPriority');
  for (const name of bounds) checkBound(name, sent.get(name), order);

  // `equalTo` is a range of one value. Rules see an exclusive start as `startAt`, but an exclusive end apart.
  const startAt = sent.get('equalTo') ?? sent.get('startAt') ?? sent.get('startAfter') ?? null;
  const endAt = sent.get('equalTo') ?? sent.get('endAt') ?? null;
  return {
    orderByKey: order === 'orderByKey',
    orderByValue: order === 'orderByValue',
    orderByPriority: order === 'orderByPriority',
    orderByChild: sent.get('orderByChild') ?? null,
    startAt,
    endAt,
    endBefore: sent.get('endBefore') ?? null,
    equalTo: startAt === endAt ? startAt : null,
    limitToFirst: sent.get('limitToFirst') ?? null,
    limitToLast: sent.get('limitToLast') ?? null,
  };
}

/** The parameters that are set: null, and false for an order, mean that one is not. */
function readParameters(query: unknown): Map<string, Primitive> {
  if (!isRecord(query) || Array.isArray(query))
    throw new InvalidRequest('A query must be an object, such as {"orderByChild": "owner"}.');
  const sent = new Map<string, Primitive>();
  for (const [name, given] of Object.entries(query)) {
    const value = given === undefined ? null : readField(name, given);
    if (value !== null && !(value === false && ORDERS.includes(name))) sent.set(name, value);
  }
  return sent;
}

function checkBound(name: string, value: Primitive | undefined, order: string): void {
  if (order === 'orderByKey' && typeof value !== 'string')
    throw new InvalidRequest(`The query orders by key, so its \`${name}\` must be a string.`);
  if (order === 'orderByPriority' && typeof value === 'boolean')
    throw new InvalidRequest(`The query orders by priority, so its \`${name}\` must be a string or a number.`);
}

function readField(name: string, value: unknown): Primitive {
  const type = PARAMETERS.get(name);
  if (type === undefined) {
    const meant = closest(name, PARAMETERS.keys());
    throw new InvalidRequest(
      `A query has no \`${name}\`. ${meant ? `Did you mean \`${meant}\`?` : `It has ${codeSeries(PARAMETERS.keys())}.`}`,
    );
  }
  if (!isPrimitive(value) || !(typeOfPrimitive(value) & type))
    throw new InvalidRequest(`The query's \`${name}\` must be ${describeType(type)}.`);
  if (name.startsWith('limitTo') && typeof value === 'number' && !(Number.isInteger(value) && value > 0)) {
    throw new InvalidRequest(`The query's \`${name}\` must be a whole number above 0.`);
  }
  if (name !== 'orderByChild' || typeof value !== 'string') return value;
  const path = normalPath(value);
  if (path === '' || splitPath(path).some(keyFlaw)) {
    throw new InvalidRequest(`The query's \`orderByChild\` is ${JSON.stringify(value)}, which is not a valid path.`);
  }
  return path;
}

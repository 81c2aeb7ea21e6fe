// Checks the query of a read, and works out what rules see of it.

import { closest } from '../diagnostics/suggest';
import { codeSeries } from '../diagnostics/wording';
import { keyFlaw, splitPath } from '../rules/keys';
import { QUERY_FIELDS } from '../rules/members';
import { BOOLEAN, describeType, type Primitive, typeOfPrimitive } from '../rules/value-type';
import { InvalidRequest, isRecord } from './input';

/** The fields of `query` in a rule. */
export type QueryValues = Readonly<Record<string, Primitive>>;

/** What rules see in a write, or in an SDK's read with no query. */
export const NO_QUERY: QueryValues = Object.fromEntries(
  [...QUERY_FIELDS].map(([name, type]) => [name, type === BOOLEAN ? false : null]),
);

function isPrimitive(value: unknown): value is Primitive {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

export function readQuery(query: unknown): QueryValues {
  if (query === undefined || query === null) return NO_QUERY;
  if (!isRecord(query) || Array.isArray(query))
    throw new InvalidRequest('A query must be an object, such as {"orderByChild": "owner"}.');
  const values = { ...NO_QUERY };
  for (const [name, value] of Object.entries(query)) if (value !== undefined) values[name] = readField(name, value);
  const set = (prefix: string): string[] =>
    Object.keys(values).filter((name) => name.startsWith(prefix) && values[name] !== NO_QUERY[name]);
  const [orders, limits] = [set('orderBy'), set('limitTo')];
  const clash = [orders, limits].find((names) => names.length > 1);
  if (clash) throw new InvalidRequest(`A query cannot have both ${codeSeries(clash)}.`);
  if (values.equalTo !== null && (values.startAt !== null || values.endAt !== null)) {
    throw new InvalidRequest('A query cannot have `equalTo` beside `startAt` or `endAt`.');
  }
  // Firebase documents a query with only a limit as ordered by key.
  if (orders.length === 0 && limits.length > 0) values.orderByKey = true;
  return values;
}

function readField(name: string, value: unknown): Primitive {
  const type = QUERY_FIELDS.get(name);
  if (type === undefined) {
    const meant = closest(name, QUERY_FIELDS.keys());
    throw new InvalidRequest(
      `A query has no \`${name}\`. ${meant ? `Did you mean \`${meant}\`?` : `It has ${codeSeries(QUERY_FIELDS.keys())}.`}`,
    );
  }
  if (!isPrimitive(value) || !(typeOfPrimitive(value) & type))
    throw new InvalidRequest(`The query's \`${name}\` must be ${describeType(type)}.`);
  if (name.startsWith('limitTo') && typeof value === 'number' && !(Number.isInteger(value) && value > 0)) {
    throw new InvalidRequest(`The query's \`${name}\` must be a whole number above 0.`);
  }
  if (name === 'orderByChild' && typeof value === 'string' && (value === '' || splitPath(value).some(keyFlaw))) {
    throw new InvalidRequest(`The query's \`orderByChild\` is ${JSON.stringify(value)}, which is not a valid path.`);
  }
  return value;
}

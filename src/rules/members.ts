// The variables, methods and query fields that Firebase has.

import {
  BOOLEAN,
  CLAIMS,
  LIST,
  NULL,
  NUMBER,
  PATTERN,
  PRIMITIVE,
  QUERY,
  SNAPSHOT,
  STRING,
  type ValueType,
} from './value-type';

export interface Signature {
  readonly receiver: typeof SNAPSHOT | typeof STRING;
  readonly parameters: readonly ValueType[];
  readonly result: ValueType;
}

function signature(receiver: Signature['receiver'], result: ValueType, ...parameters: ValueType[]): Signature {
  return { receiver, parameters, result };
}

/** Firebase's methods. The list that `hasChildren` takes is the only argument that may be left out. */
export const METHODS: ReadonlyMap<string, Signature> = new Map([
  ['val', signature(SNAPSHOT, PRIMITIVE)],
  ['child', signature(SNAPSHOT, SNAPSHOT, STRING)],
  ['parent', signature(SNAPSHOT, SNAPSHOT)],
  ['hasChild', signature(SNAPSHOT, BOOLEAN, STRING)],
  ['hasChildren', signature(SNAPSHOT, BOOLEAN, LIST)],
  ['exists', signature(SNAPSHOT, BOOLEAN)],
  ['getPriority', signature(SNAPSHOT, NULL | NUMBER | STRING)],
  ['isNumber', signature(SNAPSHOT, BOOLEAN)],
  ['isString', signature(SNAPSHOT, BOOLEAN)],
  ['isBoolean', signature(SNAPSHOT, BOOLEAN)],
  ['contains', signature(STRING, BOOLEAN, STRING)],
  ['beginsWith', signature(STRING, BOOLEAN, STRING)],
  ['endsWith', signature(STRING, BOOLEAN, STRING)],
  ['replace', signature(STRING, STRING, STRING, STRING)],
  ['toLowerCase', signature(STRING, STRING)],
  ['toUpperCase', signature(STRING, STRING)],
  ['matches', signature(STRING, BOOLEAN, PATTERN)],
]);

export const QUERY_FIELDS: ReadonlyMap<string, ValueType> = new Map([
  ['orderByKey', BOOLEAN],
  ['orderByValue', BOOLEAN],
  ['orderByPriority', BOOLEAN],
  ['orderByChild', STRING | NULL],
  ['startAt', PRIMITIVE],
  ['endAt', PRIMITIVE],
  ['endBefore', PRIMITIVE],
  ['equalTo', PRIMITIVE],
  ['limitToFirst', NUMBER | NULL],
  ['limitToLast', NUMBER | NULL],
]);

export const VARIABLES: ReadonlyMap<string, ValueType> = new Map([
  ['auth', CLAIMS | PRIMITIVE],
  ['now', NUMBER],
  ['root', SNAPSHOT],
  ['data', SNAPSHOT],
  ['newData', SNAPSHOT],
  ['query', QUERY],
]);

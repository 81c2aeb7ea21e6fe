// The values of expressions, and Firebase's operations on them.
import { isObject, keysOf, valueAt } from './data';

/** Thrown where Firebase fails, which denies the whole rule. */
export const FAILURE = Symbol('failure');

function fail() {
  throw FAILURE;
}

/**
 * A place in one state of the database. Each step has `key()`, which is computed only when needed, the `name` of the
 * key unless it is computed, and the `type` that the rule's own statement gives it.
 */
export class Reference {
  constructor(
    readonly data,
    readonly steps,
  ) {}

  value() {
    const keys = this.steps.flatMap(({ key }) => keysOf(text(key())));
    return valueAt(this.data, keys);
  }

  parent() {
    return this.steps.length > 0 ? new Reference(this.data, this.steps.slice(0, -1)) : fail();
  }
}

/** What `key()` gives: the last of these steps. */
export class Key {
  constructor(readonly steps) {}

  value() {
    return this.steps.at(-1).key();
  }

  parent() {
    return new Key(this.steps.slice(0, -1));
  }
}

export const plain = (value) => (value instanceof Reference || value instanceof Key ? value.value() : value);

export const text = (value) => (typeof value === 'string' ? value : fail());
export const number = (value) => (typeof value === 'number' ? value : fail());
const summand = (value) => (typeof value === 'string' ? value : number(value));
const equal = (left, right) => !isObject(left) && left === right;
const ordering = (compare) => (left, right) => (typeof summand(left) === typeof right ? compare(left, right) : fail());

export const OPERATORS = new Map([
  ['==', equal],
  ['!=', (left, right) => !equal(left, right)],
  ['<', ordering((left, right) => left < right)],
  ['<=', ordering((left, right) => left <= right)],
  ['>', ordering((left, right) => left > right)],
  ['>=', ordering((left, right) => left >= right)],
  ['+', (left, right) => summand(left) + summand(right)],
  ['-', (left, right) => number(left) - number(right)],
  ['*', (left, right) => number(left) * number(right)],
  ['/', (left, right) => number(left) / (number(right) || Number.NaN)],
  ['%', (left, right) => number(left) % number(right)],
]);

/** Built-in methods that need only the values of their receiver and arguments. */
export const VALUE_METHODS = new Map([
  ['val', (value) => value],
  ['exists', (value) => value !== null],
  ['isString', (value) => typeof value === 'string'],
  ['isNumber', (value) => typeof value === 'number'],
  ['isBoolean', (value) => typeof value === 'boolean'],
  ['includes', (value, part) => text(value).includes(text(part))],
  ['startsWith', (value, part) => text(value).startsWith(text(part))],
  ['endsWith', (value, part) => text(value).endsWith(text(part))],
  ['toLowerCase', (value) => text(value).toLowerCase()],
  ['toUpperCase', (value) => text(value).toUpperCase()],
]);

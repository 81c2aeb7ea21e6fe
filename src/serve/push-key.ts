// Keys for REST's POST, which sort by time among those that the SDKs make.

import { randomInt } from 'node:crypto';

const DIGITS = '-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz';
const LENGTH = 20;
/** The time takes the first eight digits, of six bits each. */
const BITS_AFTER_TIME = 72n;

let last = 0n;

export function pushKey(): string {
  const fresh = (BigInt(Date.now()) << BITS_AFTER_TIME) + BigInt(randomInt(2 ** 47));
  last = fresh > last ? fresh : last + 1n;
  return Array.from(
    { length: LENGTH },
    (_, digit) => DIGITS[Number((last >> BigInt(6 * (LENGTH - 1 - digit))) & 63n)],
  ).join('');
}

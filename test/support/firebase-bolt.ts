import bolt from 'firebase-bolt';
import { database } from '../../src/index';

const logger = require('firebase-bolt/lib/logger');

/** What firebase-bolt prints for a program, or undefined if it refuses it. */
export function printedByFirebaseBolt(source) {
  // Its logger counts errors across calls, and warns on the console about older spellings.
  logger.reset();
  logger.silent();
  try {
    return bolt.generate(source);
  } catch {
    return undefined;
  }
}

/** The same, and undefined too if Firebase would refuse the result. */
export function deployedByFirebaseBolt(source) {
  const rules = printedByFirebaseBolt(source);
  try {
    return rules && database(rules) && rules;
  } catch {
    return undefined;
  }
}

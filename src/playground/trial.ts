// Runs the request that the form describes.

import { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type { RuleNode } from '../rules/tree';
import { createDatabase, type SimulatedDatabase, type SimulatedResult } from '../simulate/database';
import { decidingConditions } from '../simulate/explain';
import { InvalidRequest, isRecord } from '../simulate/input';
import type { Auth } from '../simulate/interface';
import { readJson } from '../simulate/read-json';
import { Ruleset } from '../simulate/ruleset';
import { withStandardClaims } from '../simulate/token';

export const FIELDS = ['caller', 'operation', 'path', 'value', 'query', 'data'] as const;

/** As they were typed. */
export type Fields = Readonly<Record<(typeof FIELDS)[number], string>>;

export interface Verdict {
  readonly kind: 'allowed' | 'denied' | 'invalid';
  readonly text: string;
  readonly conditions: readonly Span[];
}

/** An empty field is null. */
function jsonIn(text: string, field: string): unknown {
  if (text.trim() === '') return null;
  const reporter = new Reporter();
  const value = readJson({ name: field, content: text }, reporter);
  const [problem] = reporter.problems();
  if (value !== undefined || !problem) return value;
  throw new InvalidRequest(
    `${field}, line ${problem.span.source.position(problem.span.start).line}: ${problem.message}`,
  );
}

function callerIn(text: string): Auth {
  const caller = text.trim();
  if (caller === '' || caller === 'null') return null;
  const auth = caller.startsWith('{') ? jsonIn(caller, 'Caller') : { uid: caller };
  return withStandardClaims(isRecord(auth) ? auth : null, Date.now());
}

function send(database: SimulatedDatabase, { operation, path, value, query }: Fields): SimulatedResult {
  if (operation === 'read') return database.read(path, { query: jsonIn(query, 'Query') });
  const sent = jsonIn(value, 'Value');
  return operation === 'write' ? database.write(path, sent) : database.update(path, sent);
}

export function tryRequest(root: RuleNode, fields: Fields): Verdict {
  const ruleset = new Ruleset(root);
  try {
    const setting = { data: jsonIn(fields.data, 'Stored data'), auth: callerIn(fields.caller) };
    const { allowed, info, request } = send(createDatabase(ruleset).with(setting), fields);
    return { kind: allowed ? 'allowed' : 'denied', text: info, conditions: decidingConditions(ruleset, request) };
  } catch (thrown) {
    if (!(thrown instanceof InvalidRequest)) throw thrown;
    return { kind: 'invalid', text: `This request cannot be sent.\n${thrown.message}`, conditions: [] };
  }
}

// Runs an example through the simulator.

import type { Example } from '../../diagnostics/example';
import type { RuleNode } from '../../rules/tree';
import { createDatabase, type SimulatedResult } from '../../simulate/database';
import { InvalidRequest } from '../../simulate/input';
import { Ruleset } from '../../simulate/ruleset';

const rulesets = new WeakMap<RuleNode, Ruleset>();

export function rulesetFor(rules: RuleNode): Ruleset {
  const ruleset = rulesets.get(rules) ?? new Ruleset(rules);
  rulesets.set(rules, ruleset);
  return ruleset;
}

/** What the simulator makes of each step. Undefined if no client could send one of them. */
export function replay(rules: RuleNode, { data, now, steps }: Example): SimulatedResult[] | undefined {
  try {
    let database = createDatabase(rulesetFor(rules)).with({ data, now });
    return steps.map(({ auth, operation, path, query, value = null }) => {
      const caller = database.as(auth);
      const result = operation === 'read' ? caller.read(path, { query }) : caller[operation](path, value);
      if (result.allowed) database = result.newDatabase;
      return result;
    });
  } catch (thrown) {
    if (thrown instanceof InvalidRequest) return undefined;
    throw thrown;
  }
}

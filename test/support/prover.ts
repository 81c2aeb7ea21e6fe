import { loadRules } from '../../src/cli/load-rules';
import { loadProver } from '../../src/cli/proving';
import { diffRules } from '../../src/diff/diff';

/** The rule tree of Bolt, of JSON text or of JSON data. Undefined if it has errors. */
export function treeOf(rules, name = 'rules') {
  const content = typeof rules === 'string' ? rules : JSON.stringify(rules, null, 2);
  return loadRules({ name: `${name}.${content.trimStart().startsWith('{') ? 'json' : 'bolt'}`, content }).root;
}

export const diff = (before, after) => diffRules(treeOf(before, 'old'), treeOf(after, 'new'), loadProver);

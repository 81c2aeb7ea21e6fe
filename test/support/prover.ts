import { loadRules } from '../../src/cli/load-rules';
import { loadProver } from '../../src/cli/proving';
import { diffRules } from '../../src/diff/diff';

/** The rule tree of Bolt, of JSON text or of JSON data. Undefined if it has errors. */
export function treeOf(rules, name = 'rules') {
  const content = typeof rules === 'string' ? rules : JSON.stringify(rules, null, 2);
  return loadRules({ name: `${name}.${content.trimStart().startsWith('{') ? 'json' : 'bolt'}`, content }).root;
}

export function diff(before, after) {
  const trees = [treeOf(before, 'old'), treeOf(after, 'new')];
  if (trees.includes(undefined)) throw new Error('The rules have errors.');
  return diffRules(...trees, loadProver);
}

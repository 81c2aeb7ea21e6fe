// Prints the milliseconds that the access model takes for the rules on standard input. `model.cjs` bundles and runs it.

import { readFileSync } from 'node:fs';
import { ACTIONS, AccessModel } from '../../src/access/model';
import { loadRules } from '../../src/cli/load-rules';

const { root } = loadRules({ name: process.argv[2], content: readFileSync(0) });
if (!root) throw new Error('The benchmark rules have errors.');
const start = performance.now();
const model = new AccessModel(root);
for (const site of model.sites) for (const action of ACTIONS) model.waysIn(site, action);
console.log(performance.now() - start);

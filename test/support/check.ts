import { expect } from 'vitest';
import { arrange } from '../../src/checks/run/arrange';
import { withLints } from '../../src/checks/run/lint';
import { review } from '../../src/checks/run/review';
import { loadJsonRules } from '../../src/cli/load-rules';
import { loadProver } from '../../src/cli/proving';
import { USUAL_TIME } from '../../src/diagnostics/example';
import { compileProgram } from '../../src/generate/compile-program';
import { replay } from '../../src/prove/examples/replay';
import { printRules } from '../../src/rules/print-rules';

function load(name, content, files) {
  if (name.endsWith('.json')) return loadJsonRules({ name, content });
  const { rules, problems } = compileProgram([{ name, content }], { read: (path) => files[path] }, { advises: true });
  return { root: rules, problems };
}

export const verdicts = (root, example) => replay(root, example)?.map(({ allowed }) => allowed);

/** What `check` finds, in this process and at a fixed time. Every question must be decided, and every example replay. */
export async function check(content, name = 'rules.bolt', files = {}) {
  const { root, problems } = load(name, content, files);
  const report = root && (await review(root, loadProver, USUAL_TIME));
  const findings = arrange(report?.problems ?? []);
  expect(report?.undecided ?? []).toEqual([]);
  for (const { example, message } of findings)
    expect(verdicts(root, example), message).toEqual(example.steps.map(({ allowed }) => allowed));
  return { root, findings, problems: arrange([...withLints(problems, root), ...(report?.problems ?? [])]) };
}

/** The same for Bolt, and for the JSON that it compiles to. */
export async function checkBoth(source) {
  const bolt = await check(source);
  return { bolt, json: await check(printRules(bolt.root), 'rules.json') };
}

/** A warning is named by its code alone. */
export const labels = (problems) =>
  problems.map(({ severity, code }) => (severity === 'warning' ? code : `${severity} ${code}`));

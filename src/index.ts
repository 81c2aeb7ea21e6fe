// The library.

import { type Diagnostic, withoutAdvice } from './diagnostics/diagnostic';
import type { Problem } from './diagnostics/problem';
import { renderText } from './diagnostics/render';
import { Reporter } from './diagnostics/reporter';
import { compileProgram } from './generate/compile-program';
import { toJson } from './rules/print-rules';
import { readRules } from './rules/read-rules';
import type { RulesJson } from './rules/rules-json';
import type { RuleNode } from './rules/tree';
import { createDatabase } from './simulate/database';
import { UNNAMED_RULES } from './simulate/explain';
import type { Database, RulesInput } from './simulate/interface';
import { Ruleset } from './simulate/ruleset';
import { decode } from './syntax/decode';

export type { Diagnostic } from './diagnostics/diagnostic';
export type { RulesJson } from './rules/rules-json';
export type { Auth, Database, Query, Result } from './simulate/interface';

export interface CompileOptions {
  /** The name in diagnostics, and what imports are relative to. */
  readonly filename?: string;
  /** Reads an imported file. It may give undefined, or throw, where there is none. */
  readonly readFile?: (path: string) => string | Uint8Array | undefined;
}

export interface CompileResult {
  /** The whole rules file, `{ rules: { ... } }`. Absent if any diagnostic is an error. */
  readonly rules?: RulesJson;
  readonly diagnostics: readonly Diagnostic[];
}

/** The rule tree rides on a result, unseen, so that `database()` can explain in Bolt. Each entry point is its own bundle. */
const TREE = Symbol.for('rules-compile.tree');

type Compiled = CompileResult & { readonly [TREE]?: RuleNode };

function compileSource(
  source: string | Uint8Array,
  { filename = '<input>', readFile }: CompileOptions,
): ReturnType<typeof compileProgram> {
  const read = (path: string): string | Uint8Array | undefined => {
    if (readFile) return readFile(path);
    throw new Error(
      "Imports need compile()'s `readFile` option, as in `compile(source, { filename, readFile: fs.readFileSync })`",
    );
  };
  return compileProgram([{ name: String(filename), content: source }], { read });
}

function failure(problems: readonly Problem[]): Error {
  const errors = problems.filter((problem) => problem.severity === 'error');
  return Object.assign(new Error(renderText(errors).trimEnd()), { diagnostics: withoutAdvice(problems) });
}

/** Compiles a Bolt program. Faults in it come back as diagnostics, never as exceptions. */
export function compile(source: string | Uint8Array, options?: CompileOptions): CompileResult {
  const { rules, problems } = compileSource(source, options ?? {});
  const diagnostics = withoutAdvice(problems);
  return rules ? Object.defineProperty({ rules: toJson(rules), diagnostics }, TREE, { value: rules }) : { diagnostics };
}

/** The rules of a Bolt program, as firebase-bolt's `generate` gives them. Throws an Error with `diagnostics`. */
export function generate(source: string): RulesJson {
  const { rules, problems } = compileSource(source, {});
  if (!rules) throw failure(problems);
  return toJson(rules);
}

/** A simulated database. Throws if Firebase would refuse the rules or the data. Without `now`, time is the clock's. */
export function database(rules: RulesInput, data: unknown = null, now?: number | null): Database {
  return createDatabase(load(rules), load).with({ data, now });
}

function isCompiled(rules: RulesInput): rules is Compiled {
  return typeof rules === 'object' && rules !== null && 'diagnostics' in rules && Array.isArray(rules.diagnostics);
}

function load(rules: RulesInput): Ruleset {
  if (isCompiled(rules)) {
    if (rules[TREE]) return new Ruleset(rules[TREE]);
    if (rules.rules) return load(rules.rules);
    const errors = rules.diagnostics.filter(({ severity }) => severity === 'error');
    const lines = errors.map(
      ({ file, line, column, code, message }) => `${file}:${line}:${column}: error[${code}]: ${message}`,
    );
    throw Object.assign(new Error(['These rules did not compile.', ...lines].join('\n')), {
      diagnostics: rules.diagnostics,
    });
  }
  const reporter = new Reporter();
  const source = decode(
    UNNAMED_RULES,
    typeof rules === 'string' ? rules : (JSON.stringify(rules, null, 2) ?? ''),
    reporter,
  );
  const root = source && readRules(source, reporter)?.root;
  if (!root) throw failure(reporter.problems());
  return new Ruleset(root);
}

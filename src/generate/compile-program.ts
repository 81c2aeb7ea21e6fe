// Runs all phases.

import { reportIgnoredMethods } from '../bind/ignored-methods';
import type { Observer } from '../bind/observer';
import { RuleBinder } from '../bind/rules';
import { checkUnusedCode } from '../bind/unused';
import { checkDefinitions, TypeChecker } from '../checks/run/type-checker';
import { Budget } from '../diagnostics/limits';
import type { Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { fileAndLine, type Span } from '../diagnostics/source';
import { type Host, type Input, loadProgram, type Program } from '../resolve/program';
import { resolveSchema, type Schema } from '../resolve/schema';
import type { PlacedPromise } from '../rules/promise';
import type { RuleNode } from '../rules/tree';
import { Generator } from './generator';
import { RuleWriter } from './rule-writer';

/** As far as a compilation got. `rules` is there only if nothing was an error. */
export interface Compilation {
  readonly program: Program | undefined;
  readonly schema: Schema | undefined;
  readonly rules: RuleNode | undefined;
  readonly problems: readonly Problem[];
}

export interface CompileSettings {
  /** Accepts a file of definitions alone, as the editor and `types` must. */
  readonly pathsOptional?: boolean;
  /** Goes on after faults that make later errors unreliable, for a caller that wants the schema anyway. */
  readonly persevere?: boolean;
  /** Gives advice too, as `check` and the editor do. */
  readonly advises?: boolean;
  /** Is told what each name is bound to. */
  readonly observe?: Observer;
}

/** The whole way from bytes to a rule tree. Never throws on bad input. */
export function compileProgram(inputs: readonly Input[], host: Host, settings: CompileSettings = {}): Compilation {
  const reporter = new Reporter();
  const program = loadProgram(inputs, host, reporter);
  if (!program?.isComplete) {
    const schema = program && settings.persevere ? resolve(program, new Reporter())?.schema : undefined;
    return { program, schema, rules: undefined, problems: reporter.problems() };
  }
  if (!settings.pathsOptional && reporter.errorCount === 0) requirePaths(program, reporter);
  const resolved = resolve(program, reporter);
  const rules =
    resolved &&
    reporter.attempt(() => generate(resolved.schema, resolved.budget, reporter, settings), startOf(program));
  return {
    program,
    schema: resolved?.schema,
    rules: reporter.errorCount === 0 ? rules : undefined,
    problems: reporter.problems(),
  };
}

function resolve(program: Program, reporter: Reporter): { schema: Schema; budget: Budget } | undefined {
  const budget = new Budget(program.files.reduce((length, file) => length + file.source.text.length, 0));
  return reporter.attempt(() => ({ schema: resolveSchema(program, reporter, budget), budget }), startOf(program));
}

function startOf({ files: [{ source }] }: Program): Span {
  return source.span(0);
}

function generate(
  schema: Schema,
  budget: Budget,
  reporter: Reporter,
  { advises = false, observe }: CompileSettings,
): RuleNode {
  const binder = new RuleBinder(schema, reporter, budget, { observe });
  const writer = new RuleWriter(schema, binder, reporter, budget, new TypeChecker(reporter, advises));
  const rules = new Generator(binder, writer, reporter).generate(schema.root);
  const promises = writer.promises(schema, rules);
  writer.finish(schema.root);
  checkDefinitions(schema.definitions, reporter);
  const inUse = [...schema.types.owners.keys()];
  checkUnusedCode(schema, binder.used, reporter, budget, observe);
  reportIgnoredMethods(schema, inUse, reporter);
  const unplaced = unplacedPromises(schema, promises);
  return promises.length + unplaced.length > 0 ? { ...rules, promises: { placed: promises, unplaced } } : rules;
}

/** Every type has been resolved by now, if only to look for its faults. */
function unplacedPromises({ types }: Schema, placed: readonly PlacedPromise[]): Span[] {
  const inUse = new Set(placed.map(({ span }) => fileAndLine(span)));
  const stated = new Map(Array.from(types.promiseOwners.keys(), (span) => [fileAndLine(span), span]));
  return [...stated].flatMap(([place, span]) => (inUse.has(place) ? [] : [span]));
}

/** Deploying no rules would lock everybody out, so an empty program is more likely a mistake. */
function requirePaths({ statements, files: [{ source }] }: Program, reporter: Reporter): void {
  if (statements.some((statement) => statement.kind === 'path')) return;
  reporter.error({
    code: 'no-paths',
    span: source.span(0),
    message:
      source.text.trim() === '' ? 'The input is empty.' : 'There is no path statement, so there are no rules to write.',
    help: 'Add a path, such as `path /posts { read() { true } }`. To deny everything, write `path / { read() { false } }`.',
  });
}

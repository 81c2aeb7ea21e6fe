// Works out what `init` should change, without changing anything.

import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { series } from '../diagnostics/wording';
import { compareRules } from '../rules/compare';
import { printRules } from '../rules/print-rules';
import { boltFor } from './decompile';
import { EXIT, Failure } from './failure';
import { readInput, replaceExtension } from './files';
import type { DatabaseEntry, FirebaseConfig } from './firebase-config';
import { type CompileHook, compileHooks, hookFor, shellWord } from './hooks';
import { loadBoltRules, loadJsonRules } from './load-rules';
import { report } from './report';
import { STARTER_RULES, STARTER_TESTS } from './starter';

export interface PlannedFile {
  readonly path: string;
  readonly content: string;
  /** What it is, for the report. */
  readonly role: string;
  /** False for earlier output of the same source, which is compiled again. */
  readonly isNew: boolean;
}

/** Names are as firebase.json has them, relative to its folder. */
interface Pair {
  readonly source: string;
  readonly output: string;
}

/** Works out everything that `init` would do, and writes nothing. */
export class InitPlan {
  readonly files: PlannedFile[] = [];
  readonly changes: string[] = [];
  readonly remarks = new Set<string>();
  /** Several databases may share one rules file. */
  private readonly pairs = new Map<string, Pair>();

  constructor(private readonly config: FirebaseConfig) {}

  async add(entry: DatabaseEntry): Promise<void> {
    const { rules, hooks, label } = entry;
    const compilers = compileHooks(hooks, this.config.folder);
    if (compilers.some(({ output, flaw }) => !flaw && this.isSame(output, rules))) return;
    const key = rules === undefined ? `no rules for ${label}` : this.onDisk(rules);
    const pair = this.pairs.get(key) ?? (await this.pairFor(entry, compilers));
    this.pairs.set(key, pair);

    const { source, output } = pair;
    const isHooked = compilers.some((compiler) => !compiler.flaw && this.isSame(compiler.output, output));
    const hook = isHooked ? undefined : hookFor(source, output);
    this.config.connect(entry, output, hook);
    const whose = label ? ` of ${label}` : '';
    if (rules !== output) this.changes.push(`point the rules${whose} at ${output}`);
    if (hook) this.changes.push(`add the predeploy hook${whose}: ${hook}`);
    for (const { hook: old, flaw } of compilers) if (flaw) this.remarks.add(`Remove the hook \`${old}\`: it ${flaw}.`);
    this.remarks.add(`Look for security holes with: npx rules-compile check ${shellWord(this.onDisk(source))}`);
  }

  private async pairFor({ rules, label }: DatabaseEntry, compilers: readonly CompileHook[]): Promise<Pair> {
    if (rules?.endsWith('.bolt')) return this.fromBolt(rules);
    if (rules !== undefined && !rules.endsWith('.json'))
      refuse(`${this.config.path} names ${rules}, which is neither .bolt nor .json.`);
    // Whatever a hook writes is output already, so nothing of the user's is in it.
    const writer = compilers.find(({ output }) => this.isSame(output, rules));
    if (writer && rules)
      return this.planOutput({ source: writer.source, output: rules }, await this.compile(writer.source));
    if (rules !== undefined && this.exists(rules)) return this.fromJson(rules);

    const wanted = replaceExtension(rules ?? `${label?.replace(/[^\w.-]/g, '-') ?? 'database'}.rules.json`, '.bolt');
    const found = this.exists(wanted)
      ? [wanted]
      : compilers.length > 0 || label
        ? compilers.map(({ source }) => source)
        : this.boltFiles();
    if (found.length > 1)
      refuse(`Nothing was changed. Name one of ${series(found)} as "rules" in firebase.json, and run init again.`);
    return found[0] === undefined ? this.starter(wanted) : this.fromBolt(found[0]);
  }

  private async fromBolt(source: string): Promise<Pair> {
    const text = await this.compile(source);
    const beside = replaceExtension(source, '.json');
    if (!this.exists(beside) || this.isOutput(beside, text)) return this.planOutput({ source, output: beside }, text);
    const output = this.freeName(source, ['.json'], '.compiled');
    this.remarks.add(
      `${this.onDisk(beside)} holds other rules and is left alone. When you compile by hand, add: -o ${shellWord(this.onDisk(output))}`,
    );
    return this.planOutput({ source, output }, text);
  }

  private async fromJson(json: string): Promise<Pair> {
    const sibling = replaceExtension(json, '.bolt');
    if (this.exists(sibling)) {
      const text = await this.compile(sibling);
      if (this.isOutput(json, text)) return this.planOutput({ source: sibling, output: json }, text);
      refuse(
        `Nothing was changed, because ${this.onDisk(json)} is not what ${this.onDisk(sibling)} compiles to.\n` +
          'To deploy the Bolt file, name it as "rules" in firebase.json. To start from the JSON, move the Bolt file away. Then run init again.',
      );
    }
    const bolt =
      (await boltFor(readInput(this.onDisk(json)))) ?? refuse('Nothing was changed, because the rules are not valid.');
    // Under another name, so that compiling the source never writes over the original.
    const source = this.freeName(
      sibling.replace(/\bdatabase\.rules\.bolt$/, 'database.bolt'),
      ['.bolt', '.json'],
      '-bolt',
    );
    this.plan(source, bolt, `your rules from ${this.onDisk(json)}, as Bolt`);
    this.remarks.add(
      `${this.onDisk(json)} is kept as it was, but is no longer deployed. From now on, edit ${this.onDisk(source)}.`,
    );
    return this.fromBolt(source);
  }

  private starter(wanted: string): Promise<Pair> {
    const source = this.freeName(wanted, ['.bolt', '.json', '.test.json'], '-bolt');
    const tests = replaceExtension(source, '.test.json');
    this.plan(source, STARTER_RULES, 'rules that deny everything, to start from');
    this.plan(tests, STARTER_TESTS, 'tests for them');
    this.remarks.add(
      'These rules deny everything, and a deploy replaces any that you set in the Firebase console. Copy those first.',
    );
    this.remarks.add(
      `Run the tests with: npx rules-compile test ${shellWord(this.onDisk(source))} ${shellWord(this.onDisk(tests))}`,
    );
    return this.fromBolt(source);
  }

  private async compile(source: string): Promise<string> {
    const name = this.onDisk(source);
    const planned = this.files.find(({ path }) => path === name);
    const { root, problems } = loadBoltRules([planned ? { name, content: planned.content } : readInput(name)]);
    return (await report(problems)) && root
      ? printRules(root)
      : refuse('Nothing was changed, because the rules do not compile.');
  }

  /** Whether a file holds these very rules and nothing more, as one that firebase-bolt wrote does. */
  private isOutput(json: string, rules: string): boolean {
    if (!existsSync(this.onDisk(json))) return false;
    const found = loadJsonRules(readInput(this.onDisk(json)));
    const wanted = loadJsonRules({ name: json, content: rules }).root;
    return (
      found.root !== undefined &&
      wanted !== undefined &&
      found.comments.length === 0 &&
      compareRules(found.root, wanted, true).length === 0
    );
  }

  private planOutput(pair: Pair, text: string): Pair {
    this.plan(pair.output, text, `compiled from ${this.onDisk(pair.source)}`);
    return pair;
  }

  private plan(name: string, content: string, role: string): void {
    this.files.push({ path: this.onDisk(name), content, role, isNew: !this.exists(name) });
  }

  private onDisk(name: string): string {
    return relative('.', resolve(this.config.folder, name));
  }

  private isSame(a: string | undefined, b: string | undefined): boolean {
    return a !== undefined && b !== undefined && this.onDisk(a) === this.onDisk(b);
  }

  private exists(name: string): boolean {
    const path = this.onDisk(name);
    return this.files.some((file) => file.path === path) || lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  }

  private boltFiles(): string[] {
    return readdirSync(this.config.folder).filter((name) => name.endsWith('.bolt'));
  }

  /** A name like `wanted` that is free with each of the extensions, and has the first of them. */
  private freeName(wanted: string, extensions: readonly [string, ...string[]], suffix: string): string {
    for (let attempt = 0; ; attempt++) {
      const stem = replaceExtension(wanted, attempt === 0 ? '' : `${suffix}${attempt > 1 ? `-${attempt}` : ''}`);
      if (!extensions.some((extension) => this.exists(stem + extension))) return stem + extensions[0];
    }
  }
}

function refuse(message: string): never {
  throw new Failure(message, EXIT.badInput);
}

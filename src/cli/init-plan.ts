import { existsSync, lstatSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { compareRules } from '../rules/compare';
import { printRules } from '../rules/print-rules';
import type { RuleNode } from '../rules/tree';
import { boltFor } from './decompile';
import { EXIT, Failure } from './failure';
import { readInput, replaceExtension } from './files';
import type { DatabaseEntry, FirebaseConfig } from './firebase-config';
import { loadBoltRules, loadJsonRules } from './load-rules';
import { report } from './report';
import { STARTER_RULES, STARTER_TESTS } from './starter';

export interface NewFile {
  readonly path: string;
  readonly content: string;
  /** What it is, for the report. */
  readonly role: string;
}

/** Names are as firebase.json has them, relative to its folder. */
interface Pair {
  readonly source: string;
  readonly output: string;
}

/** Works out everything that `init` would do, and writes nothing. */
export class InitPlan {
  readonly files: NewFile[] = [];
  readonly changes: string[] = [];
  readonly remarks: string[] = [];
  readonly sources = new Set<string>();
  /** Several databases may share one rules file. */
  private readonly pairs = new Map<string, Pair>();

  constructor(private readonly config: FirebaseConfig) {}

  async add(entry: DatabaseEntry): Promise<void> {
    const { rules, hooks, label } = entry;
    const hasHook = hooks.some((hook) =>
      /(^|[\s/])rules-compile(\s+(?!check\b|test\b|fmt\b|types\b|explain\b)|$)(?!.*--verify)/.test(hook),
    );
    if (hasHook && rules?.endsWith('.json')) return;
    const key = rules === undefined ? `starter for ${label}` : this.onDisk(rules);
    const pair = this.pairs.get(key) ?? (await this.pairFor(entry));
    this.pairs.set(key, pair);
    const hook = hookFor(pair);
    this.config.connect(entry, pair.output, hooks.includes(hook) ? undefined : hook);
    this.sources.add(this.onDisk(pair.source));
    const whose = label ? ` of ${label}` : '';
    if (rules !== pair.output) this.changes.push(`point the rules${whose} at ${pair.output}`);
    this.changes.push(`add the predeploy hook${whose}: ${hook}`);
    if (hooks.some((other) => other.includes('firebase-bolt')))
      this.remarks.push('A predeploy hook still runs firebase-bolt. You can remove it.');
  }

  private async pairFor({ rules, label }: DatabaseEntry): Promise<Pair> {
    if (rules?.endsWith('.bolt')) return this.compiled(rules, undefined);
    if (rules !== undefined && !rules.endsWith('.json'))
      throw new Failure(`${this.config.path} names ${rules}, which is neither .bolt nor .json.`, EXIT.badInput);
    const json = rules ?? `${label?.replace(/[^\w.-]/g, '-') ?? 'database'}.rules.json`;
    const sibling = replaceExtension(json, '.bolt');
    if (rules !== undefined && this.exists(rules)) return this.fromJson(rules, sibling);
    if (rules !== undefined && this.exists(sibling)) return this.compiled(sibling, undefined);

    const source = this.freeName(sibling);
    const tests = this.freeName(replaceExtension(source, '.test.json'));
    this.create(source, STARTER_RULES, 'rules that deny everything, to start from');
    this.create(tests, STARTER_TESTS, 'tests for them');
    this.remarks.push(
      'These rules deny everything, and a deploy replaces any that you set in the Firebase console. Copy those first.',
      `Run the tests with: npx rules-compile test ${this.onDisk(source)} ${this.onDisk(tests)}`,
    );
    return this.compiled(source, STARTER_RULES);
  }

  private async fromJson(json: string, sibling: string): Promise<Pair> {
    const input = readInput(this.onDisk(json));
    if (this.exists(sibling)) {
      const { root } = loadBoltRules([readInput(this.onDisk(sibling))]);
      // If it does not compile, `compiled` says why.
      if (!root || this.holds(json, root)) return this.compiled(sibling, undefined);
      this.remarks.push(
        `${sibling} does not seem to be the source of ${json}, so it is left alone. If it is, name it as "rules" in firebase.json instead, and run init on that.`,
      );
    }
    const bolt = await boltFor(input);
    if (bolt === undefined) throw new Failure('Nothing was changed, because the rules are not valid.', EXIT.badInput);
    const source = this.freeName(sibling);
    this.create(source, bolt, `your rules from ${json}, as Bolt`);
    this.remarks.push(`${json} is kept as it was, but is no longer deployed. From now on, edit ${source}.`);
    return this.compiled(source, bolt);
  }

  /** `content` is given for a source that the plan itself creates. */
  private async compiled(source: string, content: string | undefined): Promise<Pair> {
    const name = this.onDisk(source);
    const { root, problems } = loadBoltRules([content === undefined ? readInput(name) : { name, content }]);
    if (!(await report(problems)) || !root)
      throw new Failure('Nothing was changed, because the rules do not compile.', EXIT.badInput);
    const beside = replaceExtension(source, '.json');
    // The hook will overwrite its output, so a file that is already there is used only if it is that very output.
    const text = printRules(root);
    if (content === undefined && this.exists(beside) && this.isSameText(beside, text))
      return { source, output: beside };
    const output = this.freeName(this.exists(beside) ? replaceExtension(source, '.compiled.json') : beside);
    this.create(output, text, `compiled from ${source}`);
    return { source, output };
  }

  private holds(json: string, rules: RuleNode): boolean {
    const found = loadJsonRules(readInput(this.onDisk(json))).root;
    const wanted = loadJsonRules({ name: json, content: printRules(rules) }).root;
    return found !== undefined && wanted !== undefined && compareRules(found, wanted, true).length === 0;
  }

  private isSameText(name: string, text: string): boolean {
    return existsSync(this.onDisk(name)) && Buffer.from(readInput(this.onDisk(name)).content).toString() === text;
  }

  private create(name: string, content: string, role: string): void {
    this.files.push({ path: this.onDisk(name), content, role });
  }

  private onDisk(name: string): string {
    return relative('.', resolve(this.config.folder, name));
  }

  private exists(name: string): boolean {
    const path = this.onDisk(name);
    return this.files.some((file) => file.path === path) || lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  }

  private freeName(wanted: string): string {
    let name = wanted;
    for (let suffix = 2; this.exists(name); suffix++) name = wanted.replace(/(?=\.\w+$)/, `-${suffix}`);
    return name;
  }
}

/** The Firebase CLI does not put node_modules/.bin on the PATH, and silently skips a hook that holds a `=`. */
function hookFor({ source, output }: Pair): string {
  const quoted = (name: string): string => {
    const awkward = /[="'$`%!&|<>;()^*?]/.exec(name)?.[0];
    if (awkward)
      throw new Failure(
        `A predeploy hook cannot safely name ${name}, because of the \`${awkward}\`. Rename the file.`,
        EXIT.badInput,
      );
    const path = name.replaceAll('\\', '/').replace(/^-/, './-');
    return /\s/.test(path) ? `"${path}"` : path;
  };
  return `npx --no-install rules-compile ${quoted(source)} -o ${quoted(output)}`;
}

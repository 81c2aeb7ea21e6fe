// Works out what `init` should change, without changing anything.

import { lstatSync, readdirSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { series } from '../../diagnostics/wording';
import { printRules } from '../../rules/print-rules';
import type { RuleNode } from '../../rules/tree';
import { boltFor } from '../decompile';
import { EXIT, Failure } from '../failure';
import { readInput, replaceExtension } from '../files';
import { loadBoltRules } from '../load-rules';
import { report } from '../report';
import type { DatabaseEntry, FirebaseConfig } from './firebase-config';
import { hookFor, isSameFile, judge, shellWord } from './hooks';
import { compareWithOld, type OldRules } from './old-rules';
import { packageAround, scriptsIn } from './packages';
import { UNKNOWN } from './shell';
import { STARTER_RULES, STARTER_TESTS } from './starter';
import { type Compilation, isCompilation, type Step, stepsOfHook, stepsOfScript, WINDOWS_ONLY } from './steps';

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
  readonly sources: readonly string[];
  readonly output: string;
}

/** Works out everything that `init` would do, and writes nothing. */
export class InitPlan {
  readonly files: PlannedFile[] = [];
  readonly changes: string[] = [];
  readonly remarks = new Set<string>();
  /** The folders in which hooks look for rules-compile. */
  readonly runsIn = new Set<string>();
  /** Several databases may share one rules file. */
  private readonly pairs = new Map<string, Pair>();
  /** Every compilation in the project's hooks and npm scripts. Each tells where a JSON file comes from. */
  private readonly known: readonly Compilation[];

  constructor(private readonly config: FirebaseConfig) {
    const root = packageAround(config.folder) ?? config.folder;
    this.known = [
      ...config.allHooks().flatMap((hook) => stepsOfHook(hook, config.folder)),
      ...[...scriptsIn(root).values()].flatMap((line) => stepsOfScript(line, root)),
    ].filter(isCompilation);
  }

  async add(entry: DatabaseEntry): Promise<void> {
    const { rules, label } = entry;
    const steps = this.stepsOf(entry);
    if (rules !== undefined) this.checkRulesName(rules);
    for (const step of steps.filter(isCompilation)) this.remarkOnFlaw(step, steps);
    if (rules?.endsWith('.json') && this.isCompiled(rules, steps)) return;
    const key = rules === undefined ? `no rules for ${label}` : this.onDisk(rules);
    const pair = this.pairs.get(key) ?? (await this.pairFor(entry, steps));
    this.pairs.set(key, pair);

    const { sources, output } = pair;
    this.checkRulesName(output);
    const { writer, doubt } = judge(steps, this.absolute(output));
    const isHooked = writer !== undefined && !writer.flaw && !doubt && this.hasSources(writer, sources);
    const hook = isHooked ? undefined : hookFor(sources, output);
    this.runsIn.add(isHooked ? writer.folder : this.config.folder);
    this.config.connect(entry, output, hook);
    const whose = label ? ` of ${label}` : '';
    if (rules !== output) this.changes.push(`point the rules${whose} at ${output}`);
    if (hook) this.changes.push(`add the predeploy hook${whose}: ${hook}`);
    const names = sources.map((source) => shellWord(this.onDisk(source))).join(' ');
    this.remarks.add(`Look for security holes with: npx rules-compile check ${names}`);
  }

  private stepsOf({ hooks }: DatabaseEntry): Step[] {
    return hooks.flatMap((hook) => stepsOfHook(hook, this.config.folder));
  }

  /** The hooks of all databases run before any rules are read. */
  private everyStep(): Step[] {
    return this.config.databases().flatMap((entry) => this.stepsOf(entry));
  }

  private checkRulesName(rules: string): void {
    if (!rules.endsWith('.json') && !rules.endsWith('.bolt'))
      refuse(`${this.config.path} names ${rules}, which is neither .bolt nor .json.`);
    // The Firebase CLI's own test, which also catches a name such as a..json.
    if (!isAbsolute(rules) && this.inProject(rules).includes('..'))
      refuse(
        `Nothing was changed, because the Firebase CLI takes ${rules} to be outside the project, and refuses it.\n` +
          `Name a JSON file inside the project as "rules", and add this to "predeploy": ${hookFor([replaceExtension(rules, '.bolt')], 'RULES.json')}`,
      );
  }

  private remarkOnFlaw({ kind, hook, command, flaw }: Compilation, steps: readonly Step[]): void {
    if (!flaw || kind === 'verify') return;
    const isAlone = !/[;&]/.test(hook) && steps.every((step) => step.hook !== hook || step.command === command);
    this.remarks.add(`Remove ${isAlone ? '' : `\`${command}\` from `}the hook \`${hook}\`: it ${flaw}.`);
  }

  /** Whether each deploy compiles this file already. Stops where that cannot be told. */
  private isCompiled(rules: string, steps: readonly Step[]): boolean {
    const { writer, doubt } = judge(steps, this.absolute(rules));
    if (doubt) this.refuseUnsure(doubt, rules, writer);
    if (writer?.flaw === WINDOWS_ONLY)
      refuse(
        `Nothing was changed. The hook \`${writer.hook}\` ${WINDOWS_ONLY}.\n` +
          `This one works everywhere: ${hookFor(this.sourcesOf(writer, rules), rules)}`,
      );
    if (!writer || writer.flaw) return false;
    const last = judge(this.everyStep(), this.absolute(rules)).writer;
    if (last && !this.hasSources(last, writer.sources))
      refuse(
        `Nothing was changed, because the hook \`${last.hook}\` of another database writes over ${this.onDisk(rules)}. Give each source an output of its own.`,
      );
    // An earlier step may make the source.
    if (steps.slice(0, steps.indexOf(writer)).every(isCompilation))
      for (const source of writer.sources) if (!source.includes(UNKNOWN)) readInput(this.onDisk(source));
    this.runsIn.add(writer.folder);
    return true;
  }

  private refuseUnsure({ hook, command }: Step, rules: string, writer?: Compilation): never {
    const sibling = replaceExtension(rules, '.bolt');
    const named = (writer ?? this.known.find(({ output }) => isSameFile(output, this.absolute(rules))))?.sources;
    const sources = named?.every((source) => !source.includes(UNKNOWN))
      ? named.map((source) => this.inProject(source))
      : [this.exists(sibling) ? sibling : 'SOURCE.bolt'];
    const what = hook === command || command.includes(UNKNOWN) ? '' : `\`${command}\` in `;
    refuse(
      `Nothing was changed, because init cannot tell what ${what}the hook \`${hook}\` does to ${this.onDisk(rules)}.\n` +
        `To compile that file on each deploy, add this as the last "predeploy" hook: ${hookFor(sources, rules)}\n` +
        'If the hook has nothing to do with the rules, you can instead take it out, run init, and put it back.',
    );
  }

  private async pairFor({ rules, label }: DatabaseEntry, steps: readonly Step[]): Promise<Pair> {
    if (rules?.endsWith('.bolt')) return this.fromBolt(rules);
    if (rules !== undefined) {
      // Whatever a database's hook writes is output already, so nothing of the user's is in it.
      const shared = judge(this.everyStep(), this.absolute(rules));
      const writer = judge(steps, this.absolute(rules)).writer ?? shared.writer;
      if (writer) {
        const sources = this.sourcesOf(writer, rules);
        const compiled = await this.compile(sources);
        // The hook was to write over this file anyway, so it may simply be out of date.
        const old = await this.compareWith(rules, sources, compiled);
        if (old) this.remarks.add(old.report);
        return this.planOutput({ sources, output: rules }, compiled);
      }
      if (shared.doubt?.kind === 'write') this.refuseUnsure(shared.doubt, rules);
      const origin = this.known.find(({ output }) => isSameFile(output, this.absolute(rules)));
      if (origin) return this.fromOutput(rules, this.sourcesOf(origin, rules));
      if (this.exists(rules)) return this.fromJson(rules, steps);
    }

    const wanted = replaceExtension(rules ?? `${label?.replace(/[^\w.-]/g, '-') ?? 'database'}.rules.json`, '.bolt');
    const compiled = steps
      .filter(isCompilation)
      .flatMap((step) => this.sourcesOf(step, replaceExtension(wanted, '.json')));
    const found = this.exists(wanted)
      ? [wanted]
      : compiled.length > 0 || label
        ? [...new Set(compiled)]
        : this.boltFiles();
    if (found.length > 1)
      refuse(`Nothing was changed. Name one of ${series(found)} as "rules" in firebase.json, and run init again.`);
    return found[0] === undefined ? this.starter(wanted) : this.fromBolt(found[0]);
  }

  private sourcesOf(step: Compilation, rules: string): string[] {
    if (step.sources.some((source) => source.includes(UNKNOWN))) this.refuseUnsure(step, rules);
    return step.sources.map((source) => this.inProject(source));
  }

  private hasSources(step: Compilation, sources: readonly string[]): boolean {
    return (
      step.sources.length === sources.length &&
      sources.every((source, at) => isSameFile(step.sources[at], this.absolute(source)))
    );
  }

  private async fromBolt(source: string): Promise<Pair> {
    const sources = [source];
    const compiled = await this.compile(sources);
    const beside = replaceExtension(source, '.json');
    const isTaken = this.known.some(
      (step) => isSameFile(step.output, this.absolute(beside)) && !this.hasSources(step, sources),
    );
    const old = isTaken ? undefined : await this.compareWith(beside, sources, compiled);
    if (old?.verdict === 'different')
      refuse(
        `${old.report}\nNothing was changed. If the difference is meant, move ${this.onDisk(beside)} away and run init again.`,
      );
    if (old) this.remarks.add(old.report);
    if (!isTaken && (!this.exists(beside) || (old?.verdict === 'same' && !old.hasComments)))
      return this.planOutput({ sources, output: beside }, compiled);
    const output = this.freeName(source, ['.json'], '.compiled', 1);
    this.remarks.add(
      `${this.onDisk(beside)} ${old ? '' : 'holds something else and '}is left alone. When you compile by hand, add: -o ${shellWord(this.onDisk(output))}`,
    );
    return this.planOutput({ sources, output }, compiled);
  }

  /** For JSON that seems to come from these sources, but that no deploy compiles: it may have been edited by hand. */
  private async fromOutput(json: string, sources: readonly string[]): Promise<Pair> {
    const compiled = await this.compile(sources);
    const old = await this.compareWith(json, sources, compiled);
    if (this.exists(json) && old?.verdict !== 'same')
      refuse(
        `${old?.report ?? `${this.onDisk(json)} does not hold valid rules.`}\n` +
          `Nothing was changed, because no hook compiles ${this.onDisk(json)}, and it may have been edited by hand.\n` +
          `To deploy the Bolt in its place, add this as the last "predeploy" hook: ${hookFor(sources, json)}\n` +
          'To start from the JSON, move the Bolt away, with any command that compiles it. Then run init again.',
      );
    if (old) this.remarks.add(old.report);
    return this.planOutput({ sources, output: json }, compiled);
  }

  private async fromJson(json: string, steps: readonly Step[]): Promise<Pair> {
    const sibling = replaceExtension(json, '.bolt');
    if (this.exists(sibling)) return this.fromOutput(json, [sibling]);
    // Output that no database deploys was most likely meant for this one.
    const deployed = this.config.databases().flatMap(({ rules }) => (rules === undefined ? [] : this.absolute(rules)));
    const stray = steps.filter(isCompilation).find(({ output }) => !deployed.some((file) => isSameFile(output, file)));
    if (stray) return this.fromOutput(json, this.sourcesOf(stray, json));
    const bolt =
      (await boltFor(readInput(this.onDisk(json)))) ?? refuse('Nothing was changed, because the rules are not valid.');
    // Under another name, so that compiling the source never writes over the original.
    const source = this.freeName(
      sibling.replace(/\bdatabase\.rules\.bolt$/, 'database.bolt'),
      ['.bolt', '.json'],
      '-bolt',
    );
    this.plan(source, bolt, `your rules from ${this.onDisk(json)}, as Bolt`);
    const compiled = await this.compile([source]);
    const old = await this.compareWith(json, [source], compiled);
    if (old?.verdict === 'different')
      refuse(
        `${old.report}\nNothing was changed. To go on all the same, run this and name its output as "rules" in firebase.json: ` +
          `npx rules-compile decompile ${shellWord(this.onDisk(json))} -o ${shellWord(this.onDisk(source))}`,
      );
    if (old) this.remarks.add(old.report);
    this.remarks.add(
      `${this.onDisk(json)} is kept as it was, but is no longer deployed. From now on, edit ${this.onDisk(source)}.`,
    );
    return this.planOutput({ sources: [source], output: replaceExtension(source, '.json') }, compiled);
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

  private async compile(sources: readonly string[]): Promise<RuleNode> {
    const inputs = sources.map((source) => {
      const name = this.onDisk(source);
      const planned = this.files.find(({ path }) => path === name);
      return planned ? { name, content: planned.content } : readInput(name);
    });
    const { root, problems } = loadBoltRules(inputs);
    return (await report(problems)) && root ? root : refuse('Nothing was changed, because the rules do not compile.');
  }

  private compareWith(json: string, sources: readonly string[], compiled: RuleNode): Promise<OldRules | undefined> {
    return compareWithOld(this.onDisk(json), this.namesOf(sources), compiled);
  }

  private namesOf(sources: readonly string[]): string {
    return series(sources.map((source) => this.onDisk(source)));
  }

  private planOutput(pair: Pair, compiled: RuleNode): Pair {
    this.plan(pair.output, printRules(compiled), `compiled from ${this.namesOf(pair.sources)}`);
    return pair;
  }

  private plan(name: string, content: string, role: string): void {
    this.files.push({ path: this.onDisk(name), content, role, isNew: !this.exists(name) });
  }

  private onDisk(name: string): string {
    return relative('.', this.absolute(name));
  }

  private absolute(name: string): string {
    return resolve(this.config.folder, name);
  }

  private inProject(name: string): string {
    return relative(this.config.folder, this.absolute(name));
  }

  private exists(name: string): boolean {
    const path = this.onDisk(name);
    return this.files.some((file) => file.path === path) || lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  }

  private boltFiles(): string[] {
    return readdirSync(this.config.folder).filter((name) => name.endsWith('.bolt'));
  }

  /** A name like `wanted` that is free with each of the extensions, and has the first of them. */
  private freeName(wanted: string, extensions: readonly [string, ...string[]], suffix: string, first = 0): string {
    for (let attempt = first; ; attempt++) {
      const stem = replaceExtension(wanted, attempt === 0 ? '' : `${suffix}${attempt > 1 ? `-${attempt}` : ''}`);
      if (!extensions.some((extension) => this.exists(stem + extension))) return stem + extensions[0];
    }
  }
}

function refuse(message: string): never {
  throw new Failure(message, EXIT.badInput);
}

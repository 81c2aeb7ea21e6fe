// Follows predeploy hooks as the Firebase CLI would run them, without running anything.

import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { readCompilerCall } from './compiler-call';
import { readPackageCall } from './packages';
import { type Command, parseLine, substitute, UNKNOWN } from './shell';

interface Place {
  readonly hook: string;
  readonly command: string;
  /** Whether the Firebase CLI passes over the whole hook. */
  readonly isSkipped: boolean;
}

/** Paths are absolute. A source may hold UNKNOWN. */
export interface Compilation extends Place {
  readonly kind: 'compile' | 'verify';
  readonly folder: string;
  readonly sources: readonly string[];
  /** Undefined for standard output. */
  readonly output: string | undefined;
  /** Why a deploy cannot rely on it, if it cannot. */
  readonly flaw: string | undefined;
}

export interface OtherStep extends Place {
  /** A `write` changes only the files that it names. An `unknown` may change any. */
  readonly kind: 'write' | 'unknown';
  readonly files: readonly string[];
}

export type Step = Compilation | OtherStep;

interface Context {
  readonly cwd: string;
  /** Whether node_modules/.bin is on the PATH. */
  readonly hasPrograms: boolean;
  readonly flaw: string | undefined;
  /** The scripts that are running, outermost first. */
  readonly callers: readonly string[];
}

const READERS = /^(?:echo|printf|cat|ls|pwd|date|sleep|true|false|test|\[|:|exit|set|export|mkdir|touch|grep|diff)$/;
const CHECKERS = /^(?:tsc|eslint|tslint|prettier|biome|jest|vitest|mocha|jasmine|targaryen)$/;
const FILE_TOOLS = /^(?:cp|mv|rm|rimraf|tee)$/;
const WINDOWS_VARIABLE = /%(PROJECT_DIR|RESOURCE_DIR|GCLOUD_PROJECT)%/g;
export const WINDOWS_ONLY = 'has a `%NAME%`, which works only on Windows';
const SKIPPED = 'holds a `=`, so the Firebase CLI skips it';
const NOT_ALWAYS = 'does not always compile the rules';
const HIDES_FAILURE = 'lets the deploy go on with the old rules when the new ones do not compile';

export function isCompilation(step: Step): step is Compilation {
  return step.kind === 'compile' || step.kind === 'verify';
}

export function stepsOfHook(hook: string, project: string): Step[] {
  const reader = new StepReader(hook, project, /\w=/.test(hook));
  // One shell fills in the variables, whatever their quotes. Then cross-env drops single quotes, and another runs it.
  const line = substitute(hook, reader.variables).replace(/\\?'/g, (quote) => quote.slice(1));
  reader.line(line, [], { cwd: project, hasPrograms: false, flaw: undefined, callers: [] });
  return reader.steps;
}

export function stepsOfScript(line: string, folder: string): Step[] {
  const reader = new StepReader(line, folder, false);
  reader.line(line, [], { cwd: folder, hasPrograms: true, flaw: undefined, callers: [] });
  return reader.steps;
}

class StepReader {
  readonly steps: Step[] = [];
  readonly variables: ReadonlyMap<string, string>;

  constructor(
    private readonly hook: string,
    project: string,
    private readonly isSkipped: boolean,
  ) {
    const folder = process.platform === 'win32' ? project.replaceAll('\\', '/') : project;
    this.variables = new Map([
      ['PROJECT_DIR', folder],
      ['RESOURCE_DIR', folder],
    ]);
  }

  line(text: string, args: readonly string[], context: Context): void {
    const portable = text.replace(WINDOWS_VARIABLE, (_, name: string) => `\${${name}}`);
    const isForeign = portable !== text && process.platform !== 'win32';
    const flaw = context.flaw ?? (isForeign ? WINDOWS_ONLY : undefined);
    const quoted = args.map((arg) => `'${arg.replaceAll("'", "'\\''")}'`);
    const commands = parseLine([portable, ...quoted].join(' '), this.variables);
    if (commands) this.list(commands, { ...context, flaw });
    else this.other('unknown', text, text.split(/[\s"';&|<>()]+/), context.cwd);
  }

  private list(commands: readonly Command[], context: Context): void {
    let { cwd } = context;
    let stopsOnError = false;
    let mayHaveLeft = false;
    for (const [at, command] of commands.entries()) {
      const [name = '', ...args] = command.words;
      const before = commands[at - 1];
      const isConditional = before?.next === '||';
      if (name === 'cd' || name === 'pushd' || name === 'popd') {
        const isPlain = args.length === 1 && args[0] !== '-' && !isConditional && command.next !== '|';
        cwd = resolve(cwd, isPlain ? (args[0] ?? UNKNOWN) : UNKNOWN);
        if (command.next !== '&&' && !existsSync(cwd)) cwd = resolve(cwd, UNKNOWN);
        continue;
      }
      if (name === 'set') stopsOnError = /^-\w*e/.test(args[0] ?? '');
      if (name === 'exit' && !isFailingExit(command)) mayHaveLeft = true;
      const flaw =
        context.flaw ??
        (isConditional || mayHaveLeft ? NOT_ALWAYS : undefined) ??
        (failureCounts(commands.slice(at), stopsOnError) ? undefined : HIDES_FAILURE);
      const isFedByCat = before?.next === '|' && before.words[0] === 'cat';
      const piped = isFedByCat ? before.words.slice(1) : [UNKNOWN];
      const first = this.steps.length;
      if (command.group) this.list(command.group, { ...context, cwd, flaw });
      else this.run(command, command.input === undefined ? piped : [command.input], { ...context, cwd, flaw });

      const { output, logs } = command;
      const isRead = this.steps.slice(first).some((step) => isCompilation(step) && step.command === command.text);
      const written = output === undefined || isRead ? logs : [output, ...logs];
      if (written.length > 0) this.other('write', command.text, written, cwd);
    }
  }

  private run(command: Command, input: readonly string[], context: Context): void {
    const start = command.words.findIndex((word) => !/^(?:\w+=|(?:env|cross-env|exec)$)/.test(word));
    if (start < 0) return;
    const [program = '', ...args] = command.words.slice(start);
    const name = basename(program).replace(/(?:\.js|\.cmd|@.*)$/, '');
    const { cwd } = context;
    if (/^(?:rules-compile|firebase-bolt)$/.test(name)) this.compile(command, program, args, input, context);
    else if (/^(?:npm|npx|yarn|pnpm)$/.test(name)) this.callPackage(command, name, args, input, context);
    else if (name === 'node' && /\/(?:rules-compile|firebase-bolt)(?:\.js)?$/.test(args[0] ?? ''))
      this.run({ ...command, words: args }, input, context);
    else if (/^(?:ba)?sh$/.test(name) && args[0] === '-c') this.line(args[1] ?? '', [], context);
    else if (program !== name && !program.includes('node_modules/')) this.other('unknown', command.text, args, cwd);
    else if (FILE_TOOLS.test(name)) this.changeFiles(command, name, args, context);
    else if (!READERS.test(name) && !CHECKERS.test(name)) this.other('unknown', command.text, args, cwd);
  }

  private callPackage(
    command: Command,
    tool: string,
    args: readonly string[],
    input: readonly string[],
    context: Context,
  ): void {
    const call = readPackageCall(tool, args, context.cwd);
    const isRedirected = command.input !== undefined || command.output !== undefined;
    if (!call || call.folder.includes(UNKNOWN) || ('program' in call && isRedirected && call.folder !== context.cwd)) {
      this.other('unknown', command.text, args, context.cwd);
      return;
    }
    const inside = { ...context, cwd: call.folder, hasPrograms: true };
    if ('program' in call) {
      this.run({ ...command, words: call.program }, input, inside);
      return;
    }
    for (const { line, args: given, isCertain } of call.scripts) {
      const key = `${call.folder} ${line}`;
      const flaw = context.flaw ?? (isCertain ? undefined : NOT_ALWAYS);
      if (context.callers.includes(key)) this.other('unknown', command.text, [], call.folder);
      else this.line(line, given, { ...inside, flaw, callers: [...context.callers, key] });
    }
  }

  private compile(
    command: Command,
    program: string,
    args: readonly string[],
    input: readonly string[],
    context: Context,
  ): void {
    const { cwd } = context;
    const call = readCompilerCall(args, cwd);
    if (call === 'other') return;
    const redirected = command.output === undefined ? undefined : resolve(cwd, command.output);
    const output = call?.output ?? redirected;
    if (!call || output?.includes(UNKNOWN)) {
      this.other('unknown', command.text, args, cwd);
      return;
    }
    const isMissing = !context.hasPrograms && basename(program) === program;
    const flaw =
      (program.includes('firebase-bolt') ? 'runs firebase-bolt' : undefined) ??
      (this.isSkipped ? SKIPPED : undefined) ??
      (isMissing ? 'does not start with npx, so it will not find rules-compile' : undefined) ??
      (call.mode === 'watch' ? 'watches, so it never ends' : context.flaw);
    const step: Compilation = {
      ...this.place(command.text),
      kind: call.mode === 'verify' ? 'verify' : 'compile',
      folder: cwd,
      sources: call.sources.length > 0 ? call.sources : input.map((file) => resolve(cwd, file)),
      output,
      flaw,
    };
    this.steps.push(step);
    if (redirected?.endsWith('.json') && redirected !== output)
      this.steps.push({ ...step, output: redirected, flaw: flaw ?? 'leaves the file after `>` without rules' });
  }

  /** A copy of fresh output is as good as the output. */
  private changeFiles(command: Command, name: string, args: readonly string[], { cwd, flaw }: Context): void {
    const files = args.filter((word) => !word.startsWith('-'));
    const [from = '', to = ''] = files.map((file) => resolve(cwd, file));
    const isCopy = (name === 'cp' || name === 'mv') && files.length === 2;
    const last = this.steps.at(-1);
    const isPlain = isCopy && args.length === 2 && to.endsWith('.json') && !to.includes(UNKNOWN);
    if (isPlain && last?.kind === 'compile' && last.output === from)
      this.steps.push({ ...last, output: to, flaw: last.flaw ?? flaw });
    else this.other('write', command.text, changedBy(name, files, args.some(isRecursiveFlag), cwd), cwd);
  }

  private other(kind: OtherStep['kind'], command: string, words: readonly string[], cwd: string): void {
    const files = words.map((word) => resolve(cwd, word.replace(/^--[\w-]+=/, '')));
    this.steps.push({ ...this.place(command), kind, files });
  }

  private place(command: string): Place {
    return { hook: this.hook, command, isSkipped: this.isSkipped };
  }
}

const isRecursiveFlag = (word: string): boolean => /^(?:-[a-zA-Z]*[rRa]|--recursive|--archive)/.test(word);

/** The last name that `cp` or `mv` is given may be a folder, which then receives all the others. */
function changedBy(tool: string, files: readonly string[], isRecursive: boolean, cwd: string): readonly string[] {
  if (tool !== 'cp' && tool !== 'mv') return files;
  const to = resolve(cwd, files.at(-1) ?? '');
  const sources = files.slice(0, -1);
  const arrivals = sources.map((from) => resolve(to, basename(from)));
  const inside = isRecursive ? arrivals.map((folder) => resolve(folder, UNKNOWN)) : [];
  return [...(tool === 'mv' ? sources : []), to, ...arrivals, ...inside];
}

function isFailingExit({ words: [name, status = '1'] }: Command): boolean {
  return name === 'exit' && status !== '0';
}

/** Whether the line fails when the first of these commands does. */
function failureCounts(commands: readonly Command[], stopsOnError: boolean): boolean {
  const end = commands.findIndex(({ next }) => next !== '&&');
  const next = commands[end]?.next;
  const following = commands[end + 1];
  if (next === '||') return following !== undefined && isFailingExit(following);
  // A pipeline further on is passed over as a whole.
  if (next === '|' && end > 0) return failureCounts(commands.slice(end + 1), false);
  return next === ';' && (following === undefined || (stopsOnError && end === 0));
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord } from '../simulate/input';
import { EXIT, Failure } from './failure';
import { replaceExtension } from './files';

// The Firebase CLI does not put node_modules/.bin on a hook's PATH, and silently skips a hook that holds a `=`.

/** A hook that compiles Bolt, itself or through an npm script. Names are as it has them. */
export interface CompileHook {
  readonly hook: string;
  readonly source: string;
  /** Undefined for standard output. */
  readonly output: string | undefined;
  /** Why it should be replaced, if it should. */
  readonly flaw: string | undefined;
}

const OTHER_COMMANDS = ['check', 'test', 'explain', 'types', 'decompile', 'init', 'fmt', 'lsp', '--verify'];

export function hookFor(source: string, output: string): string {
  return `npx --no-install rules-compile ${shellWord(source)} -o ${shellWord(output)}`;
}

export function shellWord(name: string): string {
  const awkward = /[="'$`%!&|<>;()^*?]/.exec(name)?.[0];
  if (awkward)
    throw new Failure(
      `A predeploy hook cannot safely name ${name}, because of the \`${awkward}\`. Rename the file.`,
      EXIT.badInput,
    );
  const path = name.replaceAll('\\', '/').replace(/^-/, './-');
  return /\s/.test(path) ? `"${path}"` : path;
}

export function compileHooks(hooks: readonly string[], folder: string): CompileHook[] {
  const scripts = scriptsIn(folder);
  return hooks.flatMap((hook) => commandsOf(hook, scripts, []).flatMap((words) => readCommand(hook, words) ?? []));
}

function scriptsIn(folder: string): ReadonlyMap<string, unknown> {
  try {
    const { scripts } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return new Map(isRecord(scripts) ? Object.entries(scripts) : []);
  } catch {
    return new Map();
  }
}

/** The words of each command in a line, with npm scripts filled in. */
function commandsOf(line: string, scripts: ReadonlyMap<string, unknown>, within: readonly string[]): string[][] {
  return line.split(/&&|;/).flatMap((command) => {
    const words = (command.match(/"[^"]*"|'[^']*'|[<>|]|[^\s<>|=]+/g) ?? []).map((word) =>
      word.replace(/^(["'])(.*)\1$/, '$2'),
    );
    const name = /^(?:npm|yarn|pnpm)$/.test(words[0] ?? '')
      ? words.slice(1).find((word) => scripts.has(word))
      : undefined;
    return name === undefined || within.includes(name)
      ? [words]
      : commandsOf(String(scripts.get(name)), scripts, [...within, name]);
  });
}

function readCommand(hook: string, words: readonly string[]): CompileHook | undefined {
  const at = words.findIndex((word) => /(?:^|[/\\])(?:rules-compile|firebase-bolt)(?:\.js)?$/.test(word));
  const args = words.slice(at + 1);
  if (at < 0 || args.some((word) => OTHER_COMMANDS.includes(word))) return undefined;
  const isValue = (position: number): boolean => ['-o', '--output', '>', '--format'].includes(args[position - 1] ?? '');
  const named =
    words.find((word) => word.endsWith('.bolt')) ??
    args.find((word, position) => /^\w/.test(word) && !isValue(position));
  if (named === undefined) return undefined;
  const source = named.endsWith('.bolt') ? named : `${named}.bolt`;
  const given = args.find((_, position) => isValue(position) && args[position - 1] !== '--format');
  const isPiped = words.includes('<') || words.includes('|');
  const output =
    given === undefined
      ? isPiped
        ? undefined
        : replaceExtension(source, '.json')
      : given.replace(/(?<!\.json)$/, '.json');
  return { hook, source, output, flaw: flawOf(hook, words[at] ?? '') };
}

function flawOf(hook: string, program: string): string | undefined {
  if (program.includes('firebase-bolt')) return 'runs firebase-bolt';
  if (hook.includes('=')) return 'holds a `=`, so the Firebase CLI skips it';
  return /^\s*rules-compile\s/.test(hook) ? 'does not start with npx, so it will not find rules-compile' : undefined;
}

// The commands and their options, as commander reads them.

import { existsSync } from 'node:fs';
import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { closest } from '../diagnostics/suggest';
import type { CompileOptions } from './build';
import { EXIT, type ExitStatus, Failure } from './failure';
import { inputPath } from './files';
import { examplesFor } from './help-examples';
import { isTerminal, print, printError, STDIN } from './streams';

/** Filled in by the build. */
declare const PACKAGE_VERSION: string;

// Each `import()` below is a bundle of its own, so that a command loads nothing else.

function numberIn(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      most === Infinity ? 'It must be a number.' : `It must be a number from ${least} to ${most}.`,
    );
  };
}

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

function withReportOptions(command: Command, ...moreFormats: string[]): Command {
  return command
    .option('--strict', 'fail on warnings too')
    .addOption(
      new Option('--format <format>', 'how to print diagnostics (default: text)').choices([
        'text',
        'json',
        'github',
        ...moreFormats,
      ]),
    );
}

/** What other tools call our commands. */
const OTHER_COMMANDS: ReadonlyMap<string, string> = new Map([
  ['watch', '--watch'],
  ['verify', '--verify'],
  ['version', '--version'],
  ['lint', 'check'],
  ['validate', 'check'],
  ['format', 'fmt'],
  ['deploy', 'firebase deploy --only database'],
]);

async function compile(files: string[], options: CompileOptions, program: Command): Promise<ExitStatus> {
  const [first, second] = files;
  if (first !== undefined && !existsSync(inputPath(first))) {
    if (first === 'help')
      (program.commands.find((command) => command.name() === second) ?? program).help({ error: false });
    if (first === 'compile' || first === 'build') {
      const command = ['rules-compile', ...(second === undefined ? ['rules.bolt'] : files.slice(1))].join(' ');
      throw new Failure(`There is no command \`${first}\`. Compiling is the default: run \`${command}\`.`);
    }
    const instead = OTHER_COMMANDS.get(first);
    if (instead)
      throw new Failure(`There is no command \`${first}\` and no file ${inputPath(first)}. Use \`${instead}\`.`);
    const meant = closest(
      first,
      program.commands.map((command) => command.name()),
    );
    if (meant)
      throw new Failure(`There is no command \`${first}\` and no file ${inputPath(first)}. Did you mean \`${meant}\`?`);
  }
  if (files.length === 0 && (await isTerminal(STDIN))) program.help({ error: false });
  if (options.watch) return (await import('./watch')).runWatch(files, options);
  if (options.verify) return (await import('./verify')).runVerify(files, options);
  return (await import('./compile')).runCompile(files, options);
}

function defineProgram(finish: (status: number) => void, commandToServe: readonly string[] | undefined): Command {
  const program = new Command('rules-compile')
    .description(
      'Compile Bolt to Firebase Realtime Database rules.\nWith no file, reads standard input and writes standard output.',
    )
    .usage('[options] [files...]\n       rules-compile <command> [options] ...')
    .argument('[files...]', 'Bolt files, as one program; `app` means app.bolt')
    .option('-o, --output <file>', 'where to write; "-" is standard output (default for one file: the .json beside it)')
    .option('--compact', 'write one line, with keys sorted')
    .addOption(new Option('--verify', 'write nothing; fail if the output file is out of date').conflicts('watch'))
    .option('-w, --watch', 'compile again whenever a source changes');
  withReportOptions(program)
    .option('-d, --debug', 'show the files read, the time taken, and the stack of an internal error')
    .version(PACKAGE_VERSION, '-v, --version')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    })
    .showHelpAfterError('Run with --help for usage.')
    .action(async (files, options) => finish(await compile(files, options, program)));

  withReportOptions(program.command('check'), 'sarif', 'html')
    .description('report errors and security warnings, and offer repairs')
    .argument('[files...]', 'Bolt files, or JSON rules')
    .option('--fix', 'edit the files to repair the warnings, where a repair can be proved')
    .option('--access', 'also print who can read, create, update and delete at each place')
    .action(async (files, _options, command) =>
      finish(await (await import('./check')).runCheck(files, command.optsWithGlobals())),
    );

  program
    .command('diff')
    .description('prove that two sets of rules decide alike, or show who gains and loses access')
    .usage('[options] <old> <new>\n       rules-compile diff [options] --base <ref> [rules]')
    .argument('[old]', 'a Bolt file or JSON rules; "-" is standard input')
    .argument('[new]', 'the same')
    .option('--base <ref>', 'read the old rules, and all their imports, from this git commit')
    .addOption(
      new Option('--format <format>', 'how to print the result (default: text)').choices(['text', 'json', 'markdown']),
    )
    .addOption(
      new Option('--fail-on <change>', 'with "gain", pass a change that only takes access away (default: any)').choices(
        ['any', 'gain'],
      ),
    )
    .action(async (before, after, options) => finish(await (await import('./diff')).runDiff(before, after, options)));

  program
    .command('test')
    .description('run test files against the rules, offline')
    .argument('<rules>', 'a Bolt file or JSON rules')
    .argument('<tests...>', 'test files')
    .option('--coverage', 'list the conditions never seen true or never seen false')
    .option('--min-coverage <percent>', 'fail below this coverage', numberIn(0, 100))
    .option('-w, --watch', 'run again whenever the rules or the tests change')
    .addOption(
      new Option('--reporter <reporter>', 'how to print the results (default: text)').choices([
        'text',
        'junit',
        'github',
      ]),
    )
    .option('--verbose', 'show every test, and every rule that ran')
    .addOption(new Option('--debug', "targaryen's name for --verbose").implies({ verbose: true }).hideHelp())
    .action(async (rules, tests, options) =>
      finish(
        await (options.watch ? (await import('./test-watch')).watchTests : (await import('./test')).runTest)(
          rules,
          tests,
          options,
        ),
      ),
    );

  program
    .command('serve')
    .description('stand in for the database emulator, so that tests on the Firebase SDK run with no Java')
    .usage('[options] [rules] [-- command...]')
    .argument('[rules]', 'a Bolt file or JSON rules (default: those of firebase.json)')
    .option('--port <number>', '0 picks a free one (default: that of firebase.json, or 9000)', portNumber)
    .option('--data <file>', 'what each database starts with, as a JSON file')
    .option('--quiet', 'do not explain denials')
    .option('--coverage', 'at the end, list the conditions never seen true or never seen false')
    .option('--min-coverage <percent>', 'fail below this coverage', numberIn(0, 100))
    .action(async (rules, options) => finish(await (await import('./serve')).runServe(rules, commandToServe, options)));

  program
    .command('explain')
    .description('say why a request is allowed or denied')
    .argument('<rules>', 'a Bolt file or JSON rules')
    .addArgument(new Argument('<operation>', 'what the client does').choices(['read', 'write', 'update']))
    .argument('<path>', 'where in the database')
    .argument('[value]', 'what is written, as JSON')
    .option('--auth <user>', 'a uid, a user of the test file, or the auth object as JSON (default: signed out)')
    .option('--data <data>', 'the stored data: JSON, a JSON file or a test file (default: none)')
    .option('--query <json>', 'the query of a read')
    .option('--now <milliseconds>', "the server's time", numberIn(0, Infinity))
    .option('--verbose', 'show every rule that ran')
    .action(async (rules, operation, path, value, options) =>
      finish(await (await import('./explain')).runExplain(rules, operation, path, value, options)),
    );

  program
    .command('types')
    .description('print TypeScript declarations for the types and the database')
    .argument('[files...]', 'Bolt files')
    .option('-o, --output <file>', 'write to this file')
    .action(async (files, _options, command) =>
      finish(await (await import('./types')).runTypes(files, command.optsWithGlobals())),
    );

  program
    .command('decompile')
    .description('turn JSON rules into Bolt')
    .argument('[file]', 'JSON rules')
    .option('-o, --output <file>', 'write to this new file')
    .action(async (file, _options, command) =>
      finish(await (await import('./decompile')).runDecompile(file, command.optsWithGlobals())),
    );

  program
    .command('init')
    .description('set up or repair a Firebase project, so that each deploy compiles its rules')
    .option('--dry-run', 'say what would change, and change nothing')
    .action(async (options) => finish(await (await import('./init')).runInit(options)));

  program
    .command('fmt')
    .description('format Bolt files in place, or standard input to standard output')
    .argument('[files...]', 'Bolt files')
    .option('--check', 'change nothing; fail if a file is not formatted')
    .action(async (files, options) => finish(await (await import('./fmt')).runFormat(files, options)));

  program
    .command('lsp')
    .description('run the language server on standard input and output')
    // Editors pass these unasked.
    .addOption(new Option('--stdio').hideHelp())
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async () => finish(await (await import('./lsp')).runLanguageServer()));

  for (const command of [program, ...program.commands]) command.addHelpText('after', examplesFor(command.name()));
  return program;
}

const SERVE_ARGUMENT = /^--(?:$|port|data|quiet|coverage|min-coverage)/;

/**
 * `rules-compile serve` meant serve.bolt before there was such a command. Where that file exists it still does,
 * unless an argument is one that only the command takes.
 */
function namesServeFile([first, ...rest]: readonly string[]): boolean {
  return first === 'serve' && existsSync('serve.bolt') && !rest.some((arg) => SERVE_ARGUMENT.test(arg));
}

export async function runCommand(given: readonly string[]): Promise<number> {
  const args = namesServeFile(given) ? given.with(0, 'serve.bolt') : given;
  // Commander would drop the `--`, and take the command's first word for the rules.
  const dashes = args[0] === 'serve' ? args.indexOf('--') : -1;
  let status: number = EXIT.success;
  try {
    const finish = (finished: number): void => {
      status = finished;
    };
    const program = defineProgram(finish, dashes < 0 ? undefined : args.slice(dashes + 1));
    await program.parseAsync(dashes < 0 ? args : args.slice(0, dashes), { from: 'user' });
    return status;
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.success : EXIT.badUsage;
    throw thrown;
  }
}

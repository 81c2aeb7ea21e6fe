import { errorCode } from '../diagnostics/error-code';
import { Reporter } from '../diagnostics/reporter';
import { type Host, loadProgram } from '../resolve/program';
import type { RuleNode } from '../rules/tree';
import { Emulator } from '../serve/emulator';
import { type Listening, listen } from '../serve/sockets';
import { InvalidRequest, ValueReader } from '../simulate/input';
import { readJson } from '../simulate/read-json';
import type { DataNode } from '../simulate/store';
import { EXIT, Failure, reasonOf } from './failure';
import { diskHost, inputPath, readInput } from './files';
import { isJson, loadBoltRules, loadJsonRules } from './load-rules';
import { report } from './report';
import { reportCoverage } from './report-coverage';
import { environmentFor, runToEnd, untilStopped } from './serve/command';
import { findProject, projectId, rulesOfProject } from './serve/project';
import { print, printError } from './streams';
import { follow, watchSources } from './watch-sources';

export interface ServeOptions {
  readonly port?: number;
  readonly data?: string;
  readonly quiet?: boolean;
  readonly coverage?: boolean;
  readonly minCoverage?: number;
}

const DEFAULT_PORT = 9000;

/** With a command, the status is the command's. */
export async function runServe(
  rulesFile: string | undefined,
  command: readonly string[] | undefined,
  options: ServeOptions,
): Promise<number> {
  if (command?.length === 0) throw new Failure('Give a command after `--`, as in `rules-compile serve -- npm test`.');
  if (rulesFile === '-') throw new Failure('serve needs the name of a file of rules.');
  const project = findProject();
  const paths = rulesFile === undefined ? (project ? rulesOfProject(project) : []) : [inputPath(rulesFile)];
  const rules = paths.length > 0 ? await loadServedRules(paths, diskHost) : undefined;
  if (paths.length > 0 && !rules) return EXIT.badInput;
  const reporter = new Reporter();
  const data = options.data === undefined ? undefined : loadData(options.data, reporter);
  if (!(await report(reporter.problems()))) return EXIT.badInput;

  const emulator = new Emulator({ rules, data, log: options.quiet ? undefined : printError });
  const server = await open(emulator, options.port ?? project?.emulatorPort() ?? DEFAULT_PORT);
  const served = paths.join(', ') || 'open rules, until a client uploads its own,';
  const greeting = `Serving ${served} at 127.0.0.1:${server.port}. For tests only: data is in memory, and tokens are not verified.\n`;
  let status: number = EXIT.success;
  try {
    if (command) {
      if (!options.quiet) printError(greeting);
      status = await runToEnd(command, environmentFor(server.port, projectId(project)));
    } else {
      const stopped = untilStopped();
      if (rules) await reloadOnChange(paths, emulator);
      printError(
        `${greeting}Coverage is at http://127.0.0.1:${server.port}/.inspect/coverage. Press Ctrl-C to stop.\n`,
      );
      await stopped;
    }
  } finally {
    server.close();
  }
  const isCovered =
    (!options.coverage && options.minCoverage === undefined) || covers(emulator, options.minCoverage ?? 0);
  return status === EXIT.success && !isCovered ? EXIT.badInput : status;
}

async function loadServedRules(paths: readonly string[], host: Host): Promise<RuleNode | undefined> {
  const inputs = paths.map(readInput);
  const json = inputs.find(isJson);
  const { root, problems } = json ? loadJsonRules(json) : loadBoltRules(inputs, undefined, host);
  return (await report(problems)) ? root : undefined;
}

function loadData(path: string, reporter: Reporter): DataNode | undefined {
  try {
    return new ValueReader(Date.now(), undefined).read(readJson(readInput(path), reporter) ?? null, []);
  } catch (thrown) {
    throw thrown instanceof InvalidRequest ? new Failure(`${path}: ${thrown.message}`, EXIT.badInput) : thrown;
  }
}

async function open(emulator: Emulator, port: number): Promise<Listening> {
  try {
    return await listen(emulator, port);
  } catch (thrown) {
    if (errorCode(thrown) !== 'EADDRINUSE') throw new Failure(`Cannot listen on port ${port}: ${reasonOf(thrown)}.`);
    throw new Failure(`Port ${port} is in use. Stop what is using it, or choose another with --port.`);
  }
}

function reloadOnChange(paths: readonly string[], emulator: Emulator): Promise<void> {
  let isFirstRun = true;
  const discover = (host: Host): void => {
    for (const path of paths) follow(path, host);
    loadProgram(paths.map(readInput), host, new Reporter());
  };
  return watchSources(discover, async (host) => {
    if (isFirstRun) {
      isFirstRun = false;
      return;
    }
    const rules = await loadServedRules(paths, host);
    if (rules) emulator.reload(rules);
    printError(rules ? `Reloaded ${paths.join(', ')}.\n` : 'The last good rules stay.\n');
  });
}

function covers(emulator: Emulator, least: number): boolean {
  const tested = emulator.testedRules();
  if (tested.length === 0) print('Coverage: there were no rules to cover.\n');
  const verdicts = tested.map(({ coverage }) => reportCoverage(coverage, least, print));
  return tested.length === 0 ? least === 0 : verdicts.every(Boolean);
}

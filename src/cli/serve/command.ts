// Runs the user's command against the server.

import { type ChildProcess, spawn } from 'node:child_process';
import { constants } from 'node:os';
import { errorCode } from '../../diagnostics/error-code';
import { Failure, reasonOf } from '../failure';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Firebase's tools never look for a real project whose id starts with `demo-`. */
const NO_PROJECT = 'demo-project';

/** What `firebase emulators:exec` sets. */
export function environmentFor(port: number, knownProject: string | undefined): NodeJS.ProcessEnv {
  // Node's SDK would send even a loopback socket through this proxy.
  const { HTTP_PROXY: _upper, http_proxy: _lower, ...inherited } = process.env;
  const host = `127.0.0.1:${port}`;
  const projectId = inherited.GCLOUD_PROJECT ?? knownProject ?? NO_PROJECT;
  return {
    FIREBASE_CONFIG: JSON.stringify({ projectId, databaseURL: `http://${host}/?ns=${projectId}-default-rtdb` }),
    ...inherited,
    GCLOUD_PROJECT: projectId,
    FIREBASE_DATABASE_EMULATOR_HOST: host,
    // `@firebase/testing` reads only this, and would otherwise go to whatever has port 9000.
    FIREBASE_DATABASE_EMULATOR_ADDRESS: host,
    // A suite prefers the hub's word, so an inherited one could send it to another database.
    FIREBASE_EMULATOR_HUB: host,
  };
}

interface Running {
  readonly child: ChildProcess;
  signal(name: NodeJS.Signals): void;
}

function start(program: string, args: readonly string[], env: NodeJS.ProcessEnv): Running {
  const options = { env, stdio: 'inherit' } as const;
  const alone = (child: ChildProcess): Running => ({ child, signal: (name) => child.kill(name) });
  // One quoted line is a script, as for `emulators:exec`.
  const isScript = args.length === 0 && /\s/.test(program);
  if (process.platform === 'win32') {
    // Only a shell can run `npm` there.
    const quoted = [program, ...args].map((word) => (/[\s&|<>^]/.test(word) ? `"${word}"` : word)).join(' ');
    return alone(spawn(isScript ? program : quoted, { ...options, shell: true }));
  }
  if (!isScript) return alone(spawn(program, args, options));
  // A shell passes no signal on, so the script gets a process group. The trap makes it wait for its command's status.
  const child = spawn(`trap exit INT TERM HUP; ${program}`, { ...options, shell: true, detached: true });
  return {
    child,
    signal(name) {
      if (child.pid !== undefined && child.exitCode === null && child.signalCode === null)
        process.kill(-child.pid, name);
    },
  };
}

/** The status as a shell would give it. */
export function runToEnd([program = '', ...args]: readonly string[], env: NodeJS.ProcessEnv): Promise<number> {
  const { child, signal: passOn } = start(program, args, env);
  for (const signal of SIGNALS) process.on(signal, () => passOn(signal));
  return new Promise((resolve, reject) => {
    child.on('error', (thrown) => {
      const reason = errorCode(thrown) === 'ENOENT' ? 'there is no such command' : reasonOf(thrown);
      reject(new Failure(`Cannot run \`${program}\`: ${reason}.`));
    });
    child.on('exit', (status, signal) => resolve(status ?? 128 + (signal ? constants.signals[signal] : 0)));
  });
}

export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, () => resolve());
  });
}

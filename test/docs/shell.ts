// Runs the manual's command lines as a user's shell would.

import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** What an editor sends to end a language server. */
const GOODBYE = [{ id: 1, method: 'shutdown' }, { method: 'exit' }]
  .map((message) => JSON.stringify({ jsonrpc: '2.0', ...message }))
  .map((text) => `Content-Length: ${text.length}\r\n\r\n${text}`)
  .join('');

/** Both output streams together, and the exit status. A watcher is stopped once it says that it watches. */
export async function runLine(line, folder) {
  // `npx` finds the same programs, but takes longer than they do.
  const direct = line.replace(/\bnpx (--no-install )?/g, '');
  // The usual port may be taken.
  const command = direct.replace(/rules-compile serve (?!.*--(port|help))/, '$&--port 0 ');
  const isWatcher = command.includes('--watch');
  const isServer = command.endsWith(' lsp');
  const child = spawn('bash', ['-o', 'pipefail', '-c', `exec 2>&1; ${isWatcher ? 'exec ' : ''}${command}`], {
    cwd: folder.root,
    stdio: [isServer ? 'pipe' : 'ignore', 'pipe', 'inherit'],
    env: {
      ...process.env,
      PATH: `${folder.path('node_modules/.bin')}:${process.env.PATH}`,
      GITHUB_STEP_SUMMARY: folder.path('summary.md'),
    },
  });
  child.stdin?.write(GOODBYE);
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    if (isWatcher && output.includes('Watching')) child.kill();
  });
  const [status] = await once(child, 'close');
  return { status: child.killed ? 0 : status, output };
}

/** The command lines that a block gives to a shell. */
export function commandsIn({ language, words, code, file }) {
  const after = (pattern) => Array.from(code.matchAll(pattern), ([, line]) => line);
  if (language === 'console') return after(/^\$ (.*)/gm);
  if (language === 'yaml') return after(/\brun: (.*)/g);
  if (language === 'sh' && !words.includes('hooks')) return after(/^(.+?)(?: +# .*)?$/gm);
  if (language === 'lua') return after(/\bcmd = \{ (.*) \}/g).map((list) => list.replace(/[',]/g, ''));
  if (file === 'firebase.json') return JSON.parse(code).database?.predeploy ?? [];
  return [];
}

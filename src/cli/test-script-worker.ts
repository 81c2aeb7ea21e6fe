// The process that `loadScriptApart` starts.

import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { reasonOf } from './failure';
import { ANSWER, loadScript, type ScriptAnswer } from './test-script';

function load(path: string): Omit<ScriptAnswer, 'files'> {
  try {
    return { content: loadScript(path).content };
  } catch (thrown) {
    return { failure: thrown instanceof Error ? thrown.message : reasonOf(thrown) };
  }
}

/** The user's own files. Only the debugger knows the ES modules among them. */
function loadedFiles(): string[] {
  const files = Object.keys(require.cache);
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { url } }) =>
    files.push(url.startsWith('file:') ? fileURLToPath(url) : url),
  );
  session.post('Debugger.enable');
  session.disconnect();
  return files.filter((file) => isAbsolute(file) && file !== __filename && !/[\\/]node_modules[\\/]/.test(file));
}

const answer: ScriptAnswer = { ...load(process.argv[2] ?? ''), files: loadedFiles() };
writeFileSync(ANSWER, JSON.stringify(answer));
// A timer that the script left must not hold up the run.
process.exit();

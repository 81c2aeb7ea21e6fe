// Test files that are scripts, as targaryen allows: what they export is read as JSON.

import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { types } from 'node:util';
import { errorCode } from '../diagnostics/error-code';
import type { Input } from '../resolve/program';
import { Failure, reasonOf } from './failure';
import { STDERR } from './streams';

/** What test-script-worker.ts sends back, on the descriptor `ANSWER`. */
export interface ScriptAnswer {
  readonly content?: string | Uint8Array;
  readonly failure?: string;
  readonly files: readonly string[];
}

export const ANSWER = 3;

export function isScript(path: string): boolean {
  return /\.[cm]?js$/.test(path);
}

export function loadScript(path: string): Input {
  try {
    return asInput(path, JSON.stringify(exportOf(resolve(path)), onlyJson, 2));
  } catch (thrown) {
    if (errorCode(thrown) === 'ERR_REQUIRE_ASYNC_MODULE')
      throw new Failure(`Cannot load ${path}: a test file cannot use \`await\` at its top level.`);
    throw new Failure(`Cannot load ${path}: ${reasonOf(thrown).split('\n')[0]}`);
  }
}

/**
 * In a process of its own, since Node never forgets an ES module. What the script prints goes to standard error.
 * `onFile` is told of each file that it loaded.
 */
export function loadScriptApart(path: string, onFile: (path: string) => void): Input {
  const { output } = spawnSync(
    process.execPath,
    [...process.execArgv, join(__dirname, 'test-script-worker.js'), path],
    {
      stdio: ['ignore', STDERR, STDERR, 'pipe'],
      encoding: 'utf8',
      maxBuffer: Infinity,
    },
  );
  const text = output?.[ANSWER];
  if (!text) throw new Failure(`Cannot load ${path}: it stopped before it gave its tests.`);
  const { content, failure, files }: ScriptAnswer = JSON.parse(text);
  for (const file of files) onFile(file);
  if (content === undefined) throw new Failure(failure ?? `Cannot load ${path}: it exports no tests.`);
  return asInput(path, content);
}

function asInput(path: string, content: Input['content']): Input {
  return { name: `${path} (as JSON)`, content };
}

/** An ES module gives its default export, or else its named ones. */
function exportOf(path: string): unknown {
  const loaded = createRequire(path)(path);
  if (!types.isModuleNamespaceObject(loaded)) return loaded;
  const exported = new Map<string, unknown>(Object.entries(loaded));
  return exported.get('default') ?? Object.fromEntries(exported);
}

function onlyJson(key: string, value: unknown): unknown {
  if (value !== undefined && typeof value !== 'function' && (typeof value !== 'number' || Number.isFinite(value)))
    return value;
  throw new Error(`\`${key}\` is ${typeof value === 'function' ? 'a function' : value}, which Firebase cannot store.`);
}

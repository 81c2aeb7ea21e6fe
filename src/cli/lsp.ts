import { startServer } from '../editor/server';
import type { ExitStatus } from './failure';

/** Runs until the editor ends it. */
export function runLanguageServer(): Promise<ExitStatus> {
  startServer(process.stdin, process.stdout);
  return new Promise(() => undefined);
}

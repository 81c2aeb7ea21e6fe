import { join } from 'node:path';
import { startServer } from '../editor/server';
import type { ExitStatus } from './failure';

/** Runs until the editor ends it. */
export function runLanguageServer(): Promise<ExitStatus> {
  startServer(
    process.stdin,
    process.stdout,
    join(__dirname, 'access-worker.js'),
    join(__dirname, '..', 'standard.bolt'),
  );
  return new Promise(() => undefined);
}

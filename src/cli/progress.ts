// Shows how far long work has come, on a terminal only.

import { isTerminal, printError, STDERR } from './streams';

/** Work that ends sooner shows nothing. */
const QUIET_MS = 700;
const REFRESH_MS = 100;

export interface ProgressLine {
  show(done: number, total: number): void;
  clear(): void;
}

export async function progressLine(activity: string): Promise<ProgressLine> {
  const isShown = process.env.TERM !== 'dumb' && (await isTerminal(STDERR));
  let next = Date.now() + QUIET_MS;
  let isOnScreen = false;
  return {
    show(done, total) {
      if (!isShown || Date.now() < next) return;
      next = Date.now() + REFRESH_MS;
      isOnScreen = true;
      printError(`\r${activity}: ${done} of ${total}\u001b[K`);
    },
    clear() {
      if (isOnScreen) printError('\r\u001b[K');
      isOnScreen = false;
    },
  };
}

// Starts the machine's own Chromium, headless and without its background traffic.

const { accessSync, constants } = require('node:fs');
const { delimiter, join } = require('node:path');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function findChromium() {
  const { CHROMIUM, PATH = '' } = process.env;
  const places = CHROMIUM ? [CHROMIUM] : NAMES.flatMap((name) => PATH.split(delimiter).map((at) => join(at, name)));
  const found = places.find(isProgram);
  if (found) return found;
  throw new Error(
    CHROMIUM
      ? `CHROMIUM is ${CHROMIUM}, which is not a program.`
      : 'This test needs Chromium. Install it (on Debian: apt-get install chromium), or set CHROMIUM to its path.',
  );
}

/** A Playwright browser, which the caller closes. */
function launchBrowser() {
  return require('playwright-core').chromium.launch({ executablePath: findChromium(), args: FLAGS });
}

module.exports = { findChromium, launchBrowser };

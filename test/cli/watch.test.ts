import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, rmSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { watch } from 'chokidar';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, scratch } from '../support/command';

test('--watch follows imports and renaming saves, survives errors, and each rebuild is a change to a watcher', async () => {
  const folder = scratch({ 'app.bolt': 'import "lib/a.bolt";', 'lib/a.bolt': 'path /one is String;' });
  const compiler = spawn(process.execPath, [BIN, 'app', '--watch'], { cwd: folder.root });
  onTestFinished(() => void compiler.kill());
  let log = '';
  compiler.stderr.on('data', (text) => {
    log += text;
  });
  const logs = (text) => vi.waitFor(() => expect(log).toContain(text), { timeout: 30_000 });
  await logs('Watching');
  const emulator = watch(folder.path('app.json'), { ignoreInitial: true });
  onTestFinished(() => emulator.close());
  await once(emulator, 'ready');

  const keys = () => Object.keys(JSON.parse(folder.read('app.json')).rules);
  const save = async (name, text) => {
    // Watchers take changes in quick succession for one.
    await pause(200);
    folder.write(`${name}.new`, text);
    renameSync(folder.path(`${name}.new`), folder.path(name));
  };
  const rebuildsTo = async (expected, name, text) => {
    await Promise.all([once(emulator, 'change'), save(name, text)]);
    expect(keys()).toEqual(expected);
  };

  await rebuildsTo(['two'], 'lib/a.bolt', 'path /two is String;');
  await rebuildsTo(['three'], 'lib/a.bolt', 'path /three is String;');
  rmSync(folder.path('lib'), { recursive: true });
  folder.write('lib/a.bolt', 'path /replaced is String;');
  await vi.waitFor(() => expect(keys()).toEqual(['replaced']), { timeout: 30_000 });
  await pause(200);
  await rebuildsTo(['three'], 'lib/a.bolt', 'path /three is String;');
  await save('app.bolt', 'import "later/b.bolt";');
  await logs('import-not-found');
  expect(keys()).toEqual(['three']);
  await rebuildsTo(['four'], 'later/b.bolt', 'path /four is String;');
});

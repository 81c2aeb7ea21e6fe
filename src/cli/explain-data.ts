// What `explain --data` names: inline JSON, a data file or a test file.

import { existsSync } from 'node:fs';
import { Reporter } from '../diagnostics/reporter';
import type { Input } from '../resolve/program';
import { plainValue } from '../rules/json';
import { isRecord } from '../simulate/input';
import type { Auth } from '../simulate/interface';
import { readJson } from '../simulate/read-json';
import { readTestFile, type TestFile } from '../simulate/test-file';
import { decode } from '../syntax/decode';
import { Failure } from './failure';
import { readInput } from './files';
import { printError } from './streams';
import { isScript, loadScript } from './test-script';

export interface Setting {
  readonly data: unknown;
  readonly users?: ReadonlyMap<string, Auth>;
  readonly now?: number | undefined;
}

export function readSetting(given: string | undefined, reporter: Reporter): Setting {
  if (given === undefined) return { data: null };
  if (!existsSync(given)) {
    const data = readJson({ name: '--data', content: given }, new Reporter());
    if (data !== undefined) return { data };
    if (/^\s*[{["]/.test(given))
      throw new Failure(`--data is neither a file nor valid JSON: ${given}\nFor example: '{"posts": {"p1": 1}}'.`);
  }
  const input = readInput(given);
  const data = readJson(input, new Reporter());
  if (data === undefined && isScript(given)) return settingOf(testFileIn(loadScript(given), reporter));
  // Data may have keys such as `root` and `tests`, so only a sound test file is taken for one. No data has `$schema`.
  if (testFileIn(input, new Reporter()) || (isRecord(data) && '$schema' in data))
    return settingOf(testFileIn(input, reporter));
  if (isRecord(data) && /"can(?:not)?(?:Read|Write|Update)":["[]/.test(JSON.stringify([data.tests, data.scenarios])))
    printError(`${given} is read as plain data, since it is not a valid test file. \`rules-compile test\` says why.\n`);
  return { data: readJson(input, reporter) };
}

function testFileIn({ name, content }: Input, reporter: Reporter): TestFile | undefined {
  const source = decode(name, content, reporter);
  return source && readTestFile(source, reporter);
}

function settingOf(file: TestFile | undefined): Setting {
  return file ? { data: file.root ? plainValue(file.root) : null, users: file.users, now: file.now } : { data: null };
}
